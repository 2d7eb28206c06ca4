import { JavaException, ValueFailure } from '../../common/index.ts';
import { fitsInteger, fitsLong, fitsUnsignedLong, printDouble, type DataType } from '../../types/index.ts';

export function fitsWholeType(type: DataType, value: bigint): boolean {
  if (type === 'integer') return fitsInteger(value);
  return type === 'long' ? fitsLong(value) : fitsUnsignedLong(value);
}

/** Kahan's summation, which Elasticsearch uses for all sums of doubles. */
export function compensatedSum(values: readonly number[]): number {
  let sum = 0;
  let lost = 0;
  for (const value of values) {
    const corrected = value + lost;
    const next = sum + corrected;
    if (!Number.isFinite(next)) return next;
    lost = corrected - (next - sum);
    sum = next;
  }
  return sum;
}

/** The value at a share (0 to 1) of the way from `low` to `high`, also where their distance is too large for a double. */
export function interpolate(low: number, high: number, share: number): number {
  const distance = high - low;
  return Number.isFinite(distance) ? low + share * distance : low + share * high - share * low;
}

/** The percentile of ascending values, by linear interpolation between the two nearest ranks. */
export function percentileOf<T>(
  sorted: ArrayLike<T>,
  percentile: number,
  between: (low: T, high: T, share: number) => T,
): T {
  const rank = (percentile / 100) * (sorted.length - 1);
  const below = Math.floor(rank);
  return below === rank ? sorted[below] : between(sorted[below], sorted[below + 1], rank - below);
}

export function percentileOutOfRange(percentile: number): ValueFailure | undefined {
  if (percentile >= 0 && percentile <= 100) return undefined;
  return new ValueFailure(
    JavaException.illegalArgument,
    `Percentile parameter must be a number between 0 and 100, found [${printDouble(percentile)}]`,
  );
}
