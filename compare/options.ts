import type { Answer, Engine, QueryRequest } from '../engine/index.ts';
import type { SideName } from './verdict.ts';

/** How a spec's table is read, when it stands as the primary. */
export interface ExpectationOptions {
  /** Without it the rows come as written, but for ties that the engine says are free. */
  readonly ignoreOrder?: boolean;
  /** Doubles need agree only in this many digits. */
  readonly significantDigits?: number;
}

export interface CompareOptions {
  readonly request: QueryRequest;
  /** The releases of Elasticsearch that answered. A known divergence explains only an answer of a release it affects. */
  readonly primaryVersion?: string;
  readonly shadowVersion?: string;
  /** The side that is the engine. No known divergence ever excuses its answer. */
  readonly engine?: SideName | 'both';
  /** An engine with the same data, on which a known divergence is proven. Without it only known crashes are `known`. */
  readonly replayOn?: Engine;
  /** False leaves a known divergence a `mismatch`. */
  readonly knownDivergences?: boolean;
  /** For two clusters: the engine's answer on the same data, whose determinacy tells more than the query alone. */
  readonly reference?: Answer;
  /** For a record that has not kept them. */
  readonly ignoreWarnings?: boolean;
  readonly expectation?: ExpectationOptions;
}
