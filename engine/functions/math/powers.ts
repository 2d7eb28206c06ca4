import { exactInteger, finiteDouble, scaleByPowerOfTwo } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { hypotenuse, power } from './exact-powers.ts';
import { failIf, numeric, realFunction, wholeNumber, type Numeric } from './real-function.ts';

function positive(value: Numeric): number {
  failIf(value <= 0, 'Log of non-positive number');
  return Number(value);
}

function logarithm(base: Numeric, value: Numeric): number {
  const quotient = Math.log10(positive(value)) / Math.log10(positive(base));
  failIf(Number(base) === 1, 'Log of base 1');
  return quotient;
}

export const powers: readonly ScalarFunction[] = [
  realFunction({
    name: 'sqrt',
    description: 'The square root.',
    precision: 'exact',
    compute(x) {
      failIf(x < 0, 'Square root of negative');
      return Math.sqrt(x);
    },
  }),
  realFunction({ name: 'cbrt', description: 'The cube root.', compute: Math.cbrt }),
  realFunction({ name: 'exp', description: 'Raises e to a power.', compute: Math.exp }),
  realFunction({
    name: 'pow',
    description: 'Raises a base to a power.',
    of: ['base', 'exponent'],
    compute: (base, exponent) => finiteDouble(power(base, exponent)),
  }),
  realFunction({
    name: 'hypot',
    description: 'The hypotenuse of a right triangle with these two sides.',
    of: ['number1', 'number2'],
    compute: hypotenuse,
  }),
  realFunction({ name: 'log10', description: 'The logarithm to base 10.', compute: (x) => Math.log10(positive(x)) }),
  {
    kind: 'scalar',
    name: 'log',
    description:
      'The logarithm of the second argument to the base of the first, or the natural one of a lone argument.',
    parameters: [numeric('base'), { ...numeric('number'), optional: true }],
    precision: 'float',
    returns: 'double',
    bind: ({ args }) => ({ shape: 'row', run: args.length === 2 ? logarithm : (x: Numeric) => Math.log(positive(x)) }),
  },
  {
    kind: 'scalar',
    name: 'scalb',
    since: '8.19',
    description: 'Multiplies a number by a power of two.',
    parameters: [numeric('d'), wholeNumber('scaleFactor')],
    returns: 'double',
    bind: () => ({
      shape: 'row',
      run: (x: Numeric, scale: Numeric) => finiteDouble(scaleByPowerOfTwo(Number(x), exactInteger(Number(scale)))),
    }),
  },
];
