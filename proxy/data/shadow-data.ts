import type { Exchange } from '../traffic/exchange.ts';
import type { WriteRoute } from '../traffic/route.ts';
import type { Cluster } from './cluster.ts';
import type { Checkpoint } from './state.ts';

/** What a query reads. */
export interface Sources {
  /** Index patterns, in the order in which they apply. */
  readonly patterns: readonly string[];
  /** The last of the patterns: the indices that are joined. */
  readonly lookups: readonly string[];
  /** Of ENRICH. */
  readonly policies: readonly string[];
  /** Whether a filter in the request bounds all else that the query reads. */
  readonly isNarrowable: boolean;
}

/** Looks after the shadow's data. Each method throws an Incomparable where it cannot. */
export interface ShadowData {
  /** Takes a write that the primary acknowledged. */
  mirror(exchange: Exchange<WriteRoute>): Promise<void>;
  /** Makes it likely, at little cost, that the shadow has what the query read. Enough to believe a match. Gives the number of documents, if it knows. */
  prepare(primary: Cluster, sources: Sources): Promise<number | undefined>;
  /** Makes it certain that both sides now have the same data. It takes that to believe a mismatch. */
  establish(primary: Cluster, sources: Sources, usesField: (name: string) => boolean): Promise<Checkpoint>;
}

/** `cluster:index` or `stream::failures`. Date math may have colons of its own. */
export function isBeyondLocalIndices(pattern: string): boolean {
  return /^[^<]*:/.test(pattern);
}
