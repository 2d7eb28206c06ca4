import { illegalArgument } from '../../common/index.ts';
import { dialectHas, type Dialect } from '../../dialect/index.ts';
import {
  civilDateOf,
  epochDayOf,
  floorDivide,
  MILLIS_PER_DAY,
  momentOfMillis,
  NANOS_PER_MILLI,
  type DataType,
  type TemporalAmount,
} from '../../types/index.ts';
import type { Kernel, OnNumbers } from '../definition.ts';

/** Cuts time, in epoch milliseconds, into numbered intervals. */
export interface Rounding {
  numberOf(millis: bigint): bigint;
  startOf(number: bigint): bigint;
}

const DAY = BigInt(MILLIS_PER_DAY);

export function everyMillis(size: bigint): Rounding {
  return { numberOf: (millis) => floorDivide(millis, size), startOf: (number) => number * size };
}

/** The epoch was three days after a Monday. */
export const EVERY_WEEK: Rounding = {
  numberOf: (millis) => floorDivide(millis + 3n * DAY, 7n * DAY),
  startOf: (number) => (number * 7n - 3n) * DAY,
};

/** The intervals count from January of the year 1. */
export function everyMonths(count: number): Rounding {
  return {
    numberOf(millis) {
      const { year, month } = civilDateOf(momentOfMillis(millis).epochDay);
      return BigInt(Math.floor(((year - 1) * 12 + month - 1) / count));
    },
    startOf(number) {
      const months = Number(number) * count;
      const years = Math.floor(months / 12);
      return BigInt(epochDayOf(years + 1, months - years * 12 + 1, 1)) * DAY;
    },
  };
}

export function roundingOf(interval: TemporalAmount, dialect: Dialect): Rounding {
  const sizes = typeof interval === 'bigint' ? [interval] : [interval.years, interval.months, interval.days];
  if (sizes.some((size) => size < 0) || !sizes.some((size) => size > 0)) {
    throw illegalArgument('Zero or negative time interval is not supported');
  }
  if (typeof interval === 'bigint') return everyMillis(interval / NANOS_PER_MILLI);
  if (sizes.filter((size) => size > 0).length > 1) {
    throw illegalArgument('Time interval with multiple periods is not supported');
  }
  const { years, months, days } = interval;
  const isOneUnit = years === 1 || months === 1 || months === 3 || days > 0;
  if (!isOneUnit && !dialectHas(dialect, 'intervals_of_several_units'))
    throw illegalArgument('Time interval is not supported');
  if (days === 0) return everyMonths(years * 12 + months);
  return days === 7 ? EVERY_WEEK : everyMillis(BigInt(days) * DAY);
}

/** Rounds the argument at `index` down, as a date of the given type. */
export function roundingKernel(rounding: Rounding, type: DataType, index: 0 | 1): Kernel {
  const roundMillis = (millis: bigint): bigint => BigInt.asIntN(64, rounding.startOf(rounding.numberOf(millis)));
  const roundNanos = (nanos: bigint): bigint => {
    const millis = roundMillis(nanos / NANOS_PER_MILLI);
    if (millis >= 0n) return millis * NANOS_PER_MILLI;
    throw illegalArgument(
      `milliSeconds [${millis}] are before the epoch in 1970 and cannot be converted to nanoseconds`,
    );
  };
  const round = type === 'date_nanos' ? roundNanos : roundMillis;
  const run = index === 0 ? round : (_: unknown, date: bigint) => round(date);
  return { shape: 'row', run, onNumbers: type === 'datetime' ? rememberingLast(rounding, index) : undefined };
}

/** Dates mostly come in order, so the next one is likely to be in the interval of the last. */
function rememberingLast(rounding: Rounding, index: 0 | 1): OnNumbers {
  const last = { start: 0.5, end: 0.5 };
  return (left, right) => {
    const millis = index === 0 ? left : right;
    if (millis < last.start || millis >= last.end) {
      const number = rounding.numberOf(BigInt(millis));
      last.start = Number(rounding.startOf(number));
      last.end = Number(rounding.startOf(number + 1n));
    }
    return last.start;
  };
}
