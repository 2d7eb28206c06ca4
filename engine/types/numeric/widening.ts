import type { DataType, Types } from '../data-type.ts';

const WIDEST_FIRST: Types = ['double', 'unsigned_long', 'long', 'integer'];

/** The type in which numbers of these types are combined, if any of them is numeric. */
export function widestNumber(types: Types): DataType | undefined {
  return WIDEST_FIRST.find((type) => types.includes(type));
}

/** Brings a number to a type that is at least as wide as its own. */
export function widenTo(type: DataType): (value: number | bigint) => number | bigint {
  return type === 'double' || type === 'integer' ? Number : BigInt;
}
