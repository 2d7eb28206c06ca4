import type { Basis, Sides, Summary } from '../../reports/index.ts';

export interface Counts {
  requests: number;
  primaryFailures: number;
  lostWrites: number;
  lostRecords: number;
  shadowRestarts: number;
  /** What the proxy has asked of the primary on its own account. */
  ownRequests: number;
  ownBytes: number;
  ownSeconds: number;
}

/** The proxy at one moment. */
export interface Status extends Readonly<Counts>, Sides {
  readonly summary: Summary;
  readonly coverage: Readonly<Record<Basis, number>>;
  readonly queued: number;
  readonly queuedBytes: number;
  readonly wrongAnswers: Readonly<Record<keyof Sides, number>>;
  readonly isStopping: boolean;
}
