import { exactInteger, exactLong, SIGNED_NUMBERS, type DataType } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { numeric, PASS_THROUGH, realFunction, type Numeric } from './real-function.ts';

/** Gives a number of this type the minus sign, or takes it away. */
function signSetter(type: DataType): (value: never, negative: boolean) => Numeric {
  if (type === 'double') return (value: number, negative) => (negative ? -Math.abs(value) : Math.abs(value));
  if (type === 'integer') return (value: number, negative) => (value < 0 === negative ? value : exactInteger(-value));
  return (value: bigint, negative) => (value < 0n === negative ? value : exactLong(-value));
}

export const signFunctions: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'abs',
    description: 'The absolute value.',
    parameters: [numeric('number')],
    returns: ({ args }) => args[0].type,
    // Elasticsearch fails with a server error on the least integer or long. Here they overflow as under negation.
    bind({ type }) {
      if (type === 'unsigned_long') return PASS_THROUGH;
      const setSign = signSetter(type);
      return { shape: 'row', run: (value: never) => setSign(value, false) };
    },
  },
  realFunction({ name: 'signum', description: 'The sign, as -1, 0 or 1.', precision: 'exact', compute: Math.sign }),
  {
    kind: 'scalar',
    name: 'copy_sign',
    since: '9.1',
    description: 'The first number, with the sign of the second.',
    parameters: ['magnitude', 'sign'].map((name) => ({ name, types: SIGNED_NUMBERS, expects: 'numeric' })),
    returns: ({ args }) => args[0].type,
    bind({ type }) {
      const setSign = signSetter(type);
      const isNegative = (sign: Numeric): boolean => sign < 0 || (type === 'double' && Object.is(sign, -0));
      return { shape: 'row', run: (value: never, sign: Numeric) => setSign(value, isNegative(sign)) };
    },
  },
];
