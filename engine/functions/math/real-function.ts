import { arithmeticFailure, NUMBERS } from '../../types/index.ts';
import type { Kernel, Parameter, ScalarFunction } from '../definition.ts';

export type Numeric = number | bigint;

export function numeric(name: string): Parameter {
  return { name, types: NUMBERS, expects: 'numeric' };
}

export function wholeNumber(name: string): Parameter {
  return {
    name,
    types: ['integer', 'long'],
    expects: 'whole number except unsigned_long or counter types',
    examples: [-3, -1, 0, 1, 2, 5],
  };
}

/** Where a function cannot change a number of some type, it does not mind a multivalue either. */
export const PASS_THROUGH: Kernel = { shape: 'block', run: (input) => input.evaluate(0) };

export function failIf(fails: boolean, message: string): void {
  if (fails) throw arithmeticFailure(message);
}

interface RealFunction extends Pick<ScalarFunction, 'name' | 'description' | 'precision' | 'since'> {
  /** The names of its parameters. The default is one, `number`. */
  readonly of?: readonly string[];
  readonly compute: (x: number, y: number) => number;
}

/** Takes any numbers as doubles, and gives a double. Its last digits may differ from Java's, unless it says otherwise. */
export function realFunction({ of = ['number'], compute, ...rest }: RealFunction): ScalarFunction {
  return {
    kind: 'scalar',
    precision: 'float',
    ...rest,
    parameters: of.map(numeric),
    returns: 'double',
    bind: () => ({ shape: 'row', run: (x: Numeric, y?: Numeric) => compute(Number(x), Number(y)) }),
  };
}
