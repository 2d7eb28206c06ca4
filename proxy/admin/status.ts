import type { Sides, Summary } from '../../reports/index.ts';

export interface Counts {
  requests: number;
  primaryFailures: number;
  lostWrites: number;
  lostRecords: number;
  shadowRestarts: number;
}

/** The proxy at one moment. */
export interface Status extends Readonly<Counts>, Sides {
  readonly summary: Summary;
  readonly queued: number;
  readonly queuedBytes: number;
  readonly isStopping: boolean;
}
