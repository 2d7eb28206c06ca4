import type { DataType, Types } from '../data-type.ts';
import type { Scalar } from '../value.ts';

const WIDEST_FIRST: Types = ['double', 'unsigned_long', 'long', 'integer'];

/** The type in which numbers of these types are combined, if any of them is numeric. */
export function widestNumber(types: Types): DataType | undefined {
  return WIDEST_FIRST.find((type) => types.includes(type));
}

/** Brings a number to a type that is at least as wide as its own. Values of all other types stay as they are. */
export function widenTo(type: DataType): (value: Scalar) => Scalar {
  if (type === 'double') return Number;
  return type === 'long' || type === 'unsigned_long' ? (value) => BigInt(value as number | bigint) : (value) => value;
}
