import { JavaException, ValueFailure } from '../common/index.ts';
import { compareDoubles, printFloat } from './numeric/index.ts';
import type { TypeModule } from './type-module.ts';

/** Each pair of hex digits is one dimension, as a signed byte. Throws a ValueFailure. */
export function parseHexVector(text: string): number[] {
  if (!/^(?:[\da-f]{2})*$/i.test(text)) {
    throw new ValueFailure(JavaException.illegalArgument, `${text} is not a valid hex string`);
  }
  return [...new Int8Array(Buffer.from(text, 'hex'))];
}

/** A vector is held as a multivalue, in the order of its dimensions. Each is a number that a float can hold. */
export const denseVectorModule: TypeModule<number> = {
  storage: 'float64',
  parse() {
    throw new ValueFailure(JavaException.illegalArgument, 'one dimension of a dense_vector is not read from a string');
  },
  print: printFloat,
  toCell: (value) => Number(printFloat(value)),
  compare: compareDoubles,
};
