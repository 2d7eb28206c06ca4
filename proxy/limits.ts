const MEGABYTE = 1024 * 1024;

/** All that the proxy holds or waits for is bounded by one of these. */
export interface Limits {
  /** Requests and responses that wait for the shadow. */
  readonly queueBytes: number;
  /** Documents that are copied to the shadow, or read to check it. */
  readonly copyBytes: number;
  /** Documents that are read from the primary for slices, on average. */
  readonly documentsASecond: number;
  /** The heap of the shadow's thread. */
  readonly shadowMemoryBytes: number;
  /** One comparison, with the copying that it takes. */
  readonly shadowMilliseconds: number;
  /** One file of the journal. */
  readonly journalBytes: number;
  /** Requests and comparisons under way when the proxy is told to stop. */
  readonly drainMilliseconds: number;
}

export const DEFAULT_LIMITS: Limits = {
  queueBytes: 64 * MEGABYTE,
  copyBytes: 256 * MEGABYTE,
  documentsASecond: 5000,
  shadowMemoryBytes: 2048 * MEGABYTE,
  shadowMilliseconds: 300_000,
  journalBytes: 100 * MEGABYTE,
  drainMilliseconds: 25_000,
};

export function withDefaults(limits: Partial<Limits> = {}): Limits {
  return {
    ...DEFAULT_LIMITS,
    ...Object.fromEntries(Object.entries(limits).filter(([, value]) => value !== undefined)),
  };
}
