import type { Json } from './json.ts';

/** Which part of an answer follows from the query and the data, and which a correct server may give otherwise. */
export interface Determinacy {
  readonly rows: RowDeterminacy;
  /** One for each column of the answer. */
  readonly columns: readonly Certainty[];
  readonly warnings: WarningDeterminacy;
  /** Reasons with which a server may fail instead: a bad constant stands in a part that the query does not need. */
  readonly possibleErrors?: readonly string[];
}

export type RowDeterminacy =
  | {
      readonly kind: 'determined';
      /**
       * The sizes of consecutive runs of rows, which add up to the row count. Runs come in this order; the rows of a
       * run come in any order. Without a SORT all rows are one run.
       */
      readonly runs: readonly number[];
      /** Rows that a LIMIT cut off although they tie with the last run. Each may stand in for a row of that run. */
      readonly spares: readonly (readonly Json[])[];
    }
  | { readonly kind: 'undetermined'; readonly reason: string };

/**
 * From strict to loose. `float`: a float sum or a libm result, right up to rounding. `approximate`: a sketch's
 * estimate. `volatile`: may be anything, null included.
 */
export const PRECISIONS = ['exact', 'float', 'approximate', 'volatile'] as const;
export type Precision = (typeof PRECISIONS)[number];

export interface Certainty {
  readonly precision: Precision;
  /** The values of a multivalue come in any order. */
  readonly isSet?: boolean;
  /** How far rounding may move a value besides its relative error, as when large terms of a sum cancel. */
  readonly absoluteError?: number;
  /** With data: it was computed from the clock or from a rounded value. Only a run with others shows whether that matters. */
  readonly needsTrial?: boolean;
  /** Without data: it is a float sum or follows one closely, so its last digits depend on the layout of the shards. */
  readonly wobbles?: boolean;
  /** Without data: why it may differ by any amount, although it mostly does not. */
  readonly doubt?: string;
}

export const EXACT: Certainty = { precision: 'exact' };

export interface WarningDeterminacy {
  /** Texts that every correct answer has. */
  readonly required: readonly string[];
  /** Places (`line:column`) at which any `Line line:column: …` warning may appear or be missing. */
  readonly optionalAt: readonly string[];
}
