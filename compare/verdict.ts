export const VERDICTS = ['match', 'mismatch', 'known', 'undetermined', 'unsupported', 'skipped'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const DIFFERENCE_KINDS = [
  'error',
  'columns',
  'types',
  'rows',
  'order',
  'value',
  'null',
  'multivalue',
  'warnings',
  'partial',
] as const;
export type DifferenceKind = (typeof DIFFERENCE_KINDS)[number];

export type SideName = 'primary' | 'shadow';
export const WRONG_SIDES = ['primary', 'shadow', 'both'] as const;
export type WrongSide = (typeof WRONG_SIDES)[number];

/** A comparison lists at most this many differences of one kind. */
export const MAX_DIFFERENCES = 100;

/** One way in which two answers differ. Rows and columns count from 0. */
export interface Difference {
  readonly kind: DifferenceKind;
  /** One line, for a person. */
  readonly message: string;
  readonly column?: number;
  readonly primaryRow?: number;
  readonly shadowRow?: number;
}

export interface Comparison {
  readonly verdict: Verdict;
  /** Empty unless the verdict is `mismatch` or `known`. */
  readonly differences: readonly Difference[];
  /** Why it is `undetermined`, `unsupported` or `skipped`. */
  readonly reason?: string;
  /** The id of the known divergence. A `mismatch` has one where an upgrade brings that bug. */
  readonly divergence?: string;
  /** With a divergence: whose answer it makes wrong. */
  readonly wrongSide?: WrongSide;
}

export function judged(differences: readonly Difference[]): Comparison {
  const counts = new Map<DifferenceKind, number>();
  const listed = differences.filter(({ kind }) => {
    const count = (counts.get(kind) ?? 0) + 1;
    counts.set(kind, count);
    return count <= MAX_DIFFERENCES;
  });
  return { verdict: listed.length > 0 ? 'mismatch' : 'match', differences: listed };
}

export function skipped(reason: string): Comparison {
  return { verdict: 'skipped', differences: [], reason };
}
