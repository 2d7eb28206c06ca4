import type { Scalar, Storage } from '../types/index.ts';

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

/** Shares the memory of a typed array. */
export function sliceVector(vector: Vector, start: number, end: number): Vector {
  return Array.isArray(vector) ? vector.slice(start, end) : (vector as Int32Array).subarray(start, end);
}

/** The memory that a value takes besides its slot. */
export function extraBytes(value: Scalar | undefined): number {
  return typeof value === 'string' ? value.length : 0;
}
