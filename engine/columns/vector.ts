import { BYTES_PER_LISTED_VALUE } from '../common/index.ts';
import { isList, type Scalar, type Storage, type Value } from '../types/index.ts';

/** A typed array, or a plain one for strings, booleans and periods. */
export interface Vector {
  readonly length: number;
  [index: number]: Scalar;
}

export function allocateVector(storage: Storage, length: number): Vector {
  switch (storage) {
    case 'int32':
      return new Int32Array(length);
    case 'int64':
      return new BigInt64Array(length);
    case 'uint64':
      return new BigUint64Array(length);
    case 'float64':
      return new Float64Array(length);
    case 'boxed':
      return new Array<Scalar>(length);
  }
}

/** The same typed array with room for `length` numbers. New ones are 0. */
export function withRoom<T extends Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => T)(
    Math.max(length, Math.ceil(array.length * 1.5) + 16),
  );
  grown.set(array);
  return grown;
}

/** Shares the memory of a typed array. */
export function sliceVector(vector: Vector, start: number, end: number): Vector {
  return Array.isArray(vector) ? vector.slice(start, end) : (vector as Int32Array).subarray(start, end);
}

/** The memory that a value takes besides its slot. */
export function extraBytes(value: Scalar | undefined): number {
  return typeof value === 'string' ? value.length : 0;
}

/** The memory of a value that is kept outside a block. */
export function bytesOfValue(value: Value): number {
  if (isList(value)) return value.reduce<number>((sum, scalar) => sum + bytesOfValue(scalar), 0);
  return value === null ? 0 : BYTES_PER_LISTED_VALUE + extraBytes(value);
}

/** The 64-bit values of a typed array, each as two halves, the lower first. Reading those makes no bigints. */
export function halvesOf(vector: Vector): Int32Array {
  const { buffer, byteOffset, length } = vector as Float64Array;
  return new Int32Array(buffer, byteOffset, 2 * length);
}

/** The values at these indices. An index of -1 leaves its entry unset. */
export function takeValues(storage: Storage, vector: Vector, indices: Int32Array): Vector {
  const taken = allocateVector(storage, indices.length);
  // Each loop sees one kind of array, and so compiles to plain loads and stores.
  if (storage === 'boxed') {
    for (let i = 0; i < indices.length; i++) if (indices[i] >= 0) taken[i] = vector[indices[i]];
  } else if (storage === 'int32') {
    for (let i = 0; i < indices.length; i++) if (indices[i] >= 0) taken[i] = vector[indices[i]];
  } else {
    const [from, to] = [halvesOf(vector), halvesOf(taken)];
    for (let i = 0; i < indices.length; i++) {
      if (indices[i] < 0) continue;
      to[2 * i] = from[2 * indices[i]];
      to[2 * i + 1] = from[2 * indices[i] + 1];
    }
  }
  return taken;
}
