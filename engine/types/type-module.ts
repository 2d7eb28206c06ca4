import type { Cell } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import type { Scalar } from './value.ts';

/** The kind of array that a block keeps a type's values in. */
export type Storage = 'int32' | 'int64' | 'uint64' | 'float64' | 'boxed';

/** What a query says about how values are read and written. */
export interface Conventions {
  readonly dialect?: Dialect;
  /** A Java zone id. Without it, UTC. */
  readonly timeZone?: string;
}

/** All that the engine knows of one data type. Equal values are the same `Map` key, unless `key` is given. */
export interface TypeModule<T extends Scalar = Scalar> {
  readonly storage: Storage;
  /** As the type's `TO_…` function reads a string. Throws a ValueFailure. */
  parse(text: string, conventions?: Conventions): T;
  /** As `TO_STRING` writes it. */
  print(value: T, conventions?: Conventions): string;
  /** As a response holds it. */
  toCell(value: T, conventions?: Conventions): Cell;
  /** The order of SORT. */
  compare(a: T, b: T): number;
  /** What STATS groups by. */
  key?(value: T): Scalar;
}

export function compareNatively<T extends number | bigint | string | boolean>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
