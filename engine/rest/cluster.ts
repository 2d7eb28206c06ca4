import { getHeapStatistics } from 'node:v8';
import { Budget, DEFAULT_QUERY_LIMITS } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import type { QueryOptions } from '../execution/index.ts';
import type { SearchContext } from '../search/index.ts';
import type { Store } from '../store/index.ts';
import { Checkpoint } from './checkpoint.ts';
import { AsyncQueries } from './query/async-queries.ts';
import { Stubs } from './stubs.ts';

export interface Limits {
  /** The size of a request's body, once it is decompressed. */
  readonly bodyBytes: number;
  /** The memory that all documents may take. */
  readonly storeBytes: number;
  /** The memory that one query may take besides them. */
  readonly queryBytes: number;
  /** The memory that all queries may take together, where several run at once. */
  readonly allQueriesBytes?: number;
  /** How long one query may run. */
  readonly queryMillis: number;
}

export const DEFAULT_LIMITS: Required<Limits> = {
  bodyBytes: 100 * 2 ** 20,
  storeBytes: Math.floor(getHeapStatistics().heap_size_limit * 0.75),
  queryBytes: DEFAULT_QUERY_LIMITS.maxBytes,
  allQueriesBytes: Math.floor(getHeapStatistics().heap_size_limit / 3),
  queryMillis: DEFAULT_QUERY_LIMITS.timeoutMillis,
};

export const CLUSTER_NAME = 'esql-parity';

/** What the requests to one engine share. */
export interface Cluster {
  readonly dialect: Dialect;
  readonly limits: Required<Limits>;
  readonly store: Store;
  readonly asyncQueries: AsyncQueries;
  readonly checkpoint: Checkpoint;
  readonly stubs: Stubs;
}

export function createCluster(dialect: Dialect, limits: Required<Limits>, store: Store, stubs = new Stubs()): Cluster {
  return {
    dialect,
    limits,
    store,
    asyncQueries: new AsyncQueries(limits.allQueriesBytes),
    checkpoint: new Checkpoint(store),
    stubs,
  };
}

export function queryOptionsOf({ dialect, limits, store }: Cluster): QueryOptions {
  return { dialect, now: store.now(), maxBytes: limits.queryBytes, timeoutMillis: limits.queryMillis };
}

export function searchContextOf(cluster: Cluster): SearchContext {
  return { dialect: cluster.dialect, now: cluster.store.now(), budget: new Budget(queryOptionsOf(cluster)) };
}
