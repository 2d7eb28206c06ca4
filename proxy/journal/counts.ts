import type { DifferenceKind, Verdict, WrongSide } from '../../compare/index.ts';
import type { Basis } from '../../reports/index.ts';
import type { JournalRecord } from './record.ts';

const MAX_TEXT_LENGTH = 2000;

/** A number of queries that fared alike. It is all that is left of a record that has given way. */
export interface Counted {
  readonly count: number;
  /** The times of the first and of the last. */
  readonly from: string;
  readonly to: string;
  readonly verdict: Verdict;
  readonly reason?: string;
  readonly label?: string;
  readonly basis?: Basis;
  /** These four are of a mismatch or a known divergence. */
  readonly shape?: string;
  readonly kinds?: readonly DifferenceKind[];
  readonly divergence?: string;
  readonly wrongSide?: WrongSide;
}

export function countedOf({
  time,
  verdict,
  reason,
  label,
  basis,
  shape = '',
  differences,
  divergence,
  wrongSide,
}: JournalRecord): Counted {
  const counted = { count: 1, from: time, to: time, verdict, label, basis };
  if (verdict !== 'mismatch' && verdict !== 'known') return { ...counted, reason: reason?.slice(0, MAX_TEXT_LENGTH) };
  const kinds = [...new Set(differences.map(({ kind }) => kind))];
  return { ...counted, shape: shape.slice(0, MAX_TEXT_LENGTH), kinds, divergence, wrongSide };
}

interface Grain {
  readonly milliseconds: number;
  readonly without?: Partial<Counted>;
}

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

/** From the finest to the coarsest. Labels go early, since a client may send a new one with each request. */
const GRAINS: readonly Grain[] = [
  ...[SECOND, MINUTE, 10 * MINUTE, HOUR].map((milliseconds) => ({ milliseconds })),
  { milliseconds: HOUR, without: { label: undefined } },
  { milliseconds: DAY, without: { label: undefined } },
  { milliseconds: DAY, without: { label: undefined, reason: undefined } },
  { milliseconds: Infinity, without: { label: undefined, reason: undefined } },
];

/** Exact counts in few rows: the more there are, the less they say of when, who and why. */
export class Counts {
  private rows = new Map<string, Counted>();
  private level = 0;

  constructor(private readonly maxRows: number) {}

  add(counted: Counted): void {
    this.merge(counted);
    while (this.rows.size > this.maxRows && this.level < GRAINS.length - 1) {
      const finer = this.values();
      this.rows = new Map();
      this.level++;
      for (const row of finer) this.merge(row);
    }
  }

  values(): Counted[] {
    return [...this.rows.values()];
  }

  private merge(counted: Counted): void {
    const { milliseconds, without } = GRAINS[this.level];
    const { count, from, to, ...traits } = { ...counted, ...without };
    const present = Object.entries(traits).filter(([, value]) => value !== undefined);
    const key = JSON.stringify([Math.floor(Date.parse(from) / milliseconds), present.sort()]);
    const earlier = this.rows.get(key) ?? { count: 0, from, to };
    this.rows.set(key, {
      count: earlier.count + count,
      from: from < earlier.from ? from : earlier.from,
      to: to > earlier.to ? to : earlier.to,
      ...traits,
    });
  }
}
