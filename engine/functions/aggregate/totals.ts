import { longsAsNumbers, withRoom } from '../../columns/index.ts';
import { EXACT, type Certainty } from '../../common/index.ts';
import { fitsLong, type DataType } from '../../types/index.ts';
import { type GroupedValues } from './grouped-values.ts';

/** The sum and the number of the values of each group. */
interface Totals {
  add(input: GroupedValues, groupCount: number): void;
  count(group: number): number;
  /** A bigint for whole numbers, however large. */
  sum(group: number): number | bigint;
  /** How far another order of the rows may move the sum: Infinity where it decides on an overflow. */
  uncertainty(group: number): number;
}

export function totalsOf(type: DataType): Totals {
  return type === 'double' ? new DoubleTotals() : new WholeTotals();
}

/** Rounding below this share of a result is left to the relative tolerance of a `float` column. */
const NEGLIGIBLE = 1e-11;

/**
 * The certainty of a column, from each group's result and how far that may move. Only groups that lose most of their
 * digits set `absoluteError`, since it loosens the check of all the others.
 */
export function roundingCertainty(
  groupCount: number,
  resultOf: (group: number) => number,
  uncertaintyOf: (group: number) => number,
): Certainty {
  let isExact = true;
  let absoluteError = 0;
  for (let group = 0; group < groupCount; group++) {
    const uncertainty = uncertaintyOf(group);
    if (uncertainty === 0) continue;
    if (!Number.isFinite(uncertainty)) return { precision: 'volatile' };
    isExact = false;
    if (uncertainty > NEGLIGIBLE * Math.abs(resultOf(group))) absoluteError = Math.max(absoluteError, uncertainty);
  }
  if (isExact) return EXACT;
  return absoluteError > 0 ? { precision: 'float', absoluteError } : { precision: 'float' };
}

const DOUBLE = { sum: 0, lost: 1, gains: 2, losses: 3, count: 4, size: 5 } as const;
/** Multiples of 1/1024 add up without rounding while their sum stays below 2^43. */
const GRID = 1024;
const LARGEST_ON_GRID = 2 ** 53 / GRID;

/** Kahan's summation. */
class DoubleTotals implements Totals {
  private state: Float64Array = new Float64Array();
  private isOnGrid = true;

  add({ length, values, groups }: GroupedValues, groupCount: number): void {
    const state = (this.state = withRoom(this.state, groupCount * DOUBLE.size));
    for (let i = 0; i < length; i++) {
      const value = values[i] as number;
      const at = groups[i] * DOUBLE.size;
      const sum = state[at + DOUBLE.sum];
      const corrected = value + state[at + DOUBLE.lost];
      const next = sum + corrected;
      state[at + DOUBLE.lost] = Number.isFinite(next) ? corrected - (next - sum) : 0;
      state[at + DOUBLE.sum] = next;
      state[at + (value < 0 ? DOUBLE.losses : DOUBLE.gains)] += Math.abs(value);
      state[at + DOUBLE.count]++;
      if (this.isOnGrid && !Number.isInteger(value * GRID)) this.isOnGrid = false;
    }
  }

  count(group: number): number {
    return this.state.at(group * DOUBLE.size + DOUBLE.count) ?? 0;
  }

  sum(group: number): number {
    return this.state[group * DOUBLE.size + DOUBLE.sum];
  }

  uncertainty(group: number): number {
    if (this.count(group) < 2) return 0;
    const gains = this.state[group * DOUBLE.size + DOUBLE.gains];
    const losses = this.state[group * DOUBLE.size + DOUBLE.losses];
    const larger = Math.max(gains, losses);
    if (this.isOnGrid && larger < LARGEST_ON_GRID) return 0;
    const alwaysOverflows = larger === Infinity && Math.min(gains, losses) < Number.EPSILON * Number.MAX_VALUE;
    return alwaysOverflows ? 0 : Math.max(8 * Number.EPSILON * larger, Number.MIN_VALUE);
  }
}

const WHOLE = { gains: 0, losses: 1, count: 2, size: 3 } as const;
const LARGEST_SMALL = 2 ** 52;

/** Adds in doubles while they are exact, and in bigints beyond. Positive and negative values are kept apart. */
class WholeTotals implements Totals {
  private state: Float64Array = new Float64Array();
  private readonly large = new Map<number, bigint>();

  add({ length, values, groups }: GroupedValues, groupCount: number): void {
    const state = (this.state = withRoom(this.state, groupCount * WHOLE.size));
    const numbers = (values instanceof BigInt64Array && longsAsNumbers(values)) || values;
    for (let i = 0; i < length; i++) {
      const value = Number(numbers[i]);
      const at = groups[i] * WHOLE.size;
      const side = at + (value < 0 ? WHOLE.losses : WHOLE.gains);
      const next = state[side] + value;
      state[at + WHOLE.count]++;
      if (Math.abs(next) < LARGEST_SMALL) state[side] = next;
      else {
        this.large.set(side, this.total(side) + BigInt(values[i] as number | bigint));
        state[side] = 0;
      }
    }
  }

  count(group: number): number {
    return this.state.at(group * WHOLE.size + WHOLE.count) ?? 0;
  }

  sum(group: number): bigint {
    return this.total(group * WHOLE.size + WHOLE.gains) + this.total(group * WHOLE.size + WHOLE.losses);
  }

  uncertainty(group: number): number {
    if (this.large.size === 0 || this.count(group) === 0 || !fitsLong(this.sum(group))) return 0;
    const sides = [WHOLE.gains, WHOLE.losses].map((side) => this.total(group * WHOLE.size + side));
    return sides.every(fitsLong) ? 0 : Infinity;
  }

  private total(side: number): bigint {
    return (this.large.get(side) ?? 0n) + BigInt(this.state[side]);
  }
}
