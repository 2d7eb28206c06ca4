import { JavaException, ValueFailure } from '../../common/index.ts';

export const MIN_INTEGER = -(2 ** 31);
export const MAX_INTEGER = 2 ** 31 - 1;
export const MIN_LONG = -(2n ** 63n);
export const MAX_LONG = 2n ** 63n - 1n;
const MAX_UNSIGNED_LONG = 2n ** 64n - 1n;

export function fitsInteger(value: number | bigint): boolean {
  return value >= MIN_INTEGER && value <= MAX_INTEGER;
}

export function fitsLong(value: bigint): boolean {
  return value >= MIN_LONG && value <= MAX_LONG;
}

export function fitsUnsignedLong(value: bigint): boolean {
  return value >= 0n && value <= MAX_UNSIGNED_LONG;
}

/** Java's cast from double: towards zero, stopping at the ends of the range, and 0 for NaN. */
export function saturateToLong(value: number): bigint {
  if (Number.isNaN(value)) return 0n;
  if (value >= 2 ** 63) return MAX_LONG;
  return value <= -(2 ** 63) ? MIN_LONG : BigInt(Math.trunc(value));
}

export function outOfRange(value: string | bigint, type: string): ValueFailure {
  return new ValueFailure(JavaException.invalidArgument, `[${value}] out of [${type}] range`);
}
