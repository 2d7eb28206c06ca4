import { exactLong } from '../numeric/index.ts';

/** A reading of some clock, in two parts that a number holds exactly over the whole range of a date. */
export interface Moment {
  readonly epochDay: number;
  readonly nanoOfDay: number;
}

export const NANOS_PER_MILLI = 1_000_000n;
export const NANOS_PER_SECOND = 1_000_000_000n;
export const NANOS_PER_DAY = 86_400n * NANOS_PER_SECOND;
export const MILLIS_PER_DAY = 86_400_000;

export function floorDivide(value: bigint, divisor: bigint): bigint {
  const quotient = value / divisor;
  return value < 0n && quotient * divisor !== value ? quotient - 1n : quotient;
}

export function momentOfNanos(nanos: bigint): Moment {
  const day = floorDivide(nanos, NANOS_PER_DAY);
  return { epochDay: Number(day), nanoOfDay: Number(nanos - day * NANOS_PER_DAY) };
}

export function momentOfMillis(millis: bigint): Moment {
  const small = Number(millis);
  if (Math.abs(small) > 2 ** 50) return momentOfNanos(millis * NANOS_PER_MILLI);
  const epochDay = Math.floor(small / MILLIS_PER_DAY);
  return { epochDay, nanoOfDay: (small - epochDay * MILLIS_PER_DAY) * 1e6 };
}

/** `nanoOfDay` may reach beyond its day, to either side. */
export function nanosOfMoment({ epochDay, nanoOfDay }: Moment): bigint {
  return BigInt(epochDay) * NANOS_PER_DAY + BigInt(nanoOfDay);
}

/** Epoch nanoseconds as a `datetime`. Throws a ValueFailure. */
export function toDatetime(nanos: bigint): bigint {
  return exactLong(floorDivide(nanos, NANOS_PER_MILLI));
}
