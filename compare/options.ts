import type { Answer, QueryRequest } from '../engine/index.ts';
import type { SideName } from './verdict.ts';

/** How a spec's table is read, when it stands as the primary. */
export interface ExpectationOptions {
  /** Without it the rows come as written, but for ties that the engine says are free. */
  readonly ignoreOrder?: boolean;
  /** Doubles need agree only in this many digits. */
  readonly significantDigits?: number;
  /** In place of the expected warnings: each warning must match one of these. */
  readonly warningPatterns?: readonly RegExp[];
}

export interface CompareOptions {
  readonly request: QueryRequest;
  /** The releases of Elasticsearch that answered. A known divergence explains only an answer of a release it affects. */
  readonly primaryVersion?: string;
  readonly shadowVersion?: string;
  /** The side that is the engine. No known divergence ever excuses its answer. */
  readonly engine?: SideName | 'both';
  /** False leaves a known divergence a `mismatch`. */
  readonly knownDivergences?: boolean;
  /** For two clusters: the engine's answer on the same data, whose determinacy tells more than the query alone. */
  readonly reference?: Answer;
  readonly expectation?: ExpectationOptions;
}
