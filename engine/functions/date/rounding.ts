import { illegalArgument } from '../../common/index.ts';
import { NANOS_PER_MILLI, type DataType, type Rounding } from '../../types/index.ts';
import type { Kernel, OnNumbers } from '../definition.ts';

/** Rounds the argument at `index` down, as a date of the given type. */
export function roundingKernel(rounding: Rounding, type: DataType, index: 0 | 1): Kernel {
  const roundMillis = (millis: bigint): bigint => BigInt.asIntN(64, rounding.round(millis));
  const roundNanos = (nanos: bigint): bigint => {
    const millis = roundMillis(nanos / NANOS_PER_MILLI);
    if (millis >= 0n) return millis * NANOS_PER_MILLI;
    throw illegalArgument(
      `milliSeconds [${millis}] are before the epoch in 1970 and cannot be converted to nanoseconds`,
    );
  };
  const round = type === 'date_nanos' ? roundNanos : roundMillis;
  const run = index === 0 ? round : (_: unknown, date: bigint) => round(date);
  return { shape: 'row', run, rounding, onNumbers: type === 'datetime' ? rememberingLast(rounding, index) : undefined };
}

/** Dates mostly come in order, so the next one is likely to be in the interval of the last. */
function rememberingLast(rounding: Rounding, index: 0 | 1): OnNumbers {
  const last = { start: 0.5, end: 0.5 };
  return (left, right) => {
    const millis = index === 0 ? left : right;
    if (millis < last.start || millis >= last.end) {
      const start = rounding.round(BigInt(millis));
      last.start = Number(start);
      last.end = Number(rounding.next(start));
    }
    return last.start;
  };
}
