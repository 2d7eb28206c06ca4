export const VERDICTS = ['match', 'mismatch', 'known', 'undetermined', 'unsupported', 'skipped'] as const;
export type Verdict = (typeof VERDICTS)[number];

export type DifferenceKind =
  'error' | 'columns' | 'types' | 'rows' | 'order' | 'value' | 'null' | 'multivalue' | 'warnings' | 'partial';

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
  /** The id of the known divergence. */
  readonly divergence?: string;
}
