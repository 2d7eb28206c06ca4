import { getHeapStatistics } from 'node:v8';
import type { Dialect } from '../common/index.ts';
import type { Store } from '../store/index.ts';
import { AsyncQueries } from './query/async-queries.ts';

export interface Limits {
  /** The size of a request's body, once it is decompressed. */
  readonly bodyBytes: number;
  /** The memory that all documents may take. */
  readonly storeBytes: number;
  /** How long a query that came as a request may run. */
  readonly queryMillis: number;
}

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 100 * 2 ** 20,
  storeBytes: Math.floor(getHeapStatistics().heap_size_limit * 0.75),
  queryMillis: 300_000,
};

export const CLUSTER_NAME = 'esql-parity';

/** What the requests to one engine share. */
export interface Cluster {
  readonly dialect: Dialect;
  readonly limits: Limits;
  readonly store: Store;
  readonly asyncQueries: AsyncQueries;
}

export function createCluster(dialect: Dialect, limits: Limits, store: Store): Cluster {
  return { dialect, limits, store, asyncQueries: new AsyncQueries() };
}
