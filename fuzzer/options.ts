import type { QueryRequest } from '../engine/index.ts';
import type { Target } from '../targets/index.ts';

export interface Progress {
  readonly queries: number;
  readonly findings: number;
  /** From 0 to 1. */
  readonly share: number;
}

export interface FuzzOptions {
  readonly primary: Target;
  readonly shadow: Target;
  /** For the same two targets, the same seed gives the same data and the same queries. */
  readonly seed: string;
  /** The number of the first query. They count from 1. */
  readonly first?: number;
  /** How many queries all shards ask together. The default is 1,000, or no limit if there is a `time`. */
  readonly queries?: number;
  /** Milliseconds after which no further query is started. */
  readonly time?: number;
  /** Does part `index` of `count`, counting from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Milliseconds that a target may take over one query. */
  readonly timeout?: number;
  /** Queries to mutate, besides those that are generated. */
  readonly corpus?: readonly QueryRequest[];
  /** False reports the queries and the data as they were generated. */
  readonly shrink?: boolean;
  /** False makes a finding of a known divergence too. */
  readonly knownDivergences?: boolean;
  /** Ends the run early. It still gives what it has found, and removes its indices. */
  readonly signal?: AbortSignal;
  /** The start of a command that repeats the run. Each result adds the number of its query. */
  readonly command?: readonly string[];
  readonly onProgress?: (progress: Progress) => void;
}
