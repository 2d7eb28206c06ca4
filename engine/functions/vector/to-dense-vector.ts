import { parseHexVector, SIGNED_NUMBERS, type Types } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';

export const VECTOR_SOURCES: Types = ['dense_vector', 'keyword', ...SIGNED_NUMBERS];

export type VectorPart = number | bigint | string;

/** A number is one dimension, and a string is the hex digits of several. Throws a ValueFailure. */
export function dimensionsOf(part: VectorPart): number | number[] {
  return typeof part === 'string' ? parseHexVector(part) : Math.fround(Number(part));
}

export const toDenseVector: ScalarFunction = {
  kind: 'scalar',
  name: 'to_dense_vector',
  since: '9.2',
  description: 'Makes a vector of the numbers of a multivalue, or of the bytes of a hexadecimal string.',
  parameters: [
    { name: 'field', types: VECTOR_SOURCES, expects: 'dense_vector or double or integer or keyword or long' },
  ],
  convertsTo: 'dense_vector',
  returns: 'dense_vector',
  valueOrder: 'read',
  bind: () => ({ shape: 'each', run: dimensionsOf }),
};
