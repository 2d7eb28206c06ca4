/**
 * Stands for a set of documents. Every write gives its document a higher sequence number, so in one shard any change
 * shows in the count or in the sum. Over several shards, a deletion in one and an insertion in another may cancel.
 */
export interface Fingerprint {
  readonly count: number;
  /** Of the sequence numbers. */
  readonly sum: number;
}

const NO_DOCUMENTS: Fingerprint = { count: 0, sum: 0 };

export function combined(first = NO_DOCUMENTS, second = NO_DOCUMENTS): Fingerprint {
  return { count: first.count + second.count, sum: first.sum + second.sum };
}

export function fingerprintOf(documents: readonly { readonly seqNo: number }[]): Fingerprint {
  return { count: documents.length, sum: documents.reduce((sum, { seqNo }) => sum + seqNo, 0) };
}

export function sameFingerprint(first = NO_DOCUMENTS, second = NO_DOCUMENTS): boolean {
  return first.count === second.count && first.sum === second.sum;
}
