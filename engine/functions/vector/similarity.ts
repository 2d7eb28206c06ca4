import { unsupported } from '../../common/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { dimensionsOf, VECTOR_SOURCES, type VectorPart } from './to-dense-vector.ts';

type Vector = readonly number[];

function sumOver(left: Vector, right: Vector, term: (a: number, b: number) => number): number {
  return left.reduce((sum, a, i) => sum + term(a, right[i]), 0);
}

function dotProduct(left: Vector, right: Vector): number {
  return sumOver(left, right, (a, b) => a * b);
}

function differingBits(a: number, b: number): number {
  return ((a ^ b) & 0xff).toString(2).replaceAll('0', '').length;
}

/** Elasticsearch measures in floats, and gives the result as a double. */
function measure(name: string, description: string, compute: (left: Vector, right: Vector) => number): ScalarFunction {
  const run = (...parts: VectorPart[][]): number => {
    const [left, right] = parts.map((values) => values.flatMap(dimensionsOf));
    if (left.length !== right.length) throw unsupported(`${name.toUpperCase()} of vectors with different dimensions`);
    const result = Math.fround(compute(left, right));
    if (!Number.isFinite(result)) throw unsupported(`${name.toUpperCase()} with no finite result`);
    return result;
  };
  return {
    kind: 'scalar',
    name,
    since: '9.3',
    description,
    parameters: ['left', 'right'].map((side) => ({ name: side, types: VECTOR_SOURCES, expects: 'dense_vector' })),
    returns: 'double',
    precision: 'approximate',
    valueOrder: 'read',
    bind: () => ({ shape: 'row', modes: ['list'], run }),
  };
}

export const similarities: readonly ScalarFunction[] = [
  measure(
    'v_cosine',
    'The cosine of the angle between two vectors.',
    (left, right) => dotProduct(left, right) / Math.sqrt(dotProduct(left, left) * dotProduct(right, right)),
  ),
  measure('v_dot_product', 'The dot product of two vectors.', dotProduct),
  measure('v_l1_norm', 'The Manhattan distance between two vectors.', (left, right) =>
    sumOver(left, right, (a, b) => Math.abs(a - b)),
  ),
  measure('v_l2_norm', 'The Euclidean distance between two vectors.', (left, right) =>
    Math.sqrt(sumOver(left, right, (a, b) => (a - b) ** 2)),
  ),
  measure('v_hamming', 'The number of bits in which two vectors of bytes differ.', (left, right) =>
    sumOver(left, right, differingBits),
  ),
];
