/**
 * Stands for a set of documents. Every write gives its document a higher sequence number, so an update raises the
 * sum, and an insertion or a deletion changes the count.
 */
export interface Fingerprint {
  readonly count: number;
  /** Of the sequence numbers. */
  readonly sum: number;
}

export const NO_DOCUMENTS: Fingerprint = { count: 0, sum: 0 };

export function withDocument({ count, sum }: Fingerprint, seqNo: number): Fingerprint {
  return { count: count + 1, sum: sum + seqNo };
}

export function sameFingerprint(first = NO_DOCUMENTS, second = NO_DOCUMENTS): boolean {
  return first.count === second.count && first.sum === second.sum;
}
