import type { Determinacy } from './determinacy.ts';
import type { Json, JsonObject } from './json.ts';

/** The body of `POST /_query`. */
export interface QueryRequest {
  readonly query: string;
  /** As in the request body. A whole number that is meant as a double is a JsonNumber such as `1.0`. */
  readonly params?: readonly Json[];
  readonly filter?: JsonObject;
  readonly locale?: string;
  /** A Java zone id. `SET time_zone` overrides it. */
  readonly time_zone?: string;
}

export interface AnswerColumn {
  readonly name: string;
  /** As in a response: `date`, not `datetime`. */
  readonly type: string;
  readonly originalTypes?: readonly string[];
}

/**
 * A value as in a JSON response; an array is a multivalue. `long`, `unsigned_long` and `counter_long` are always
 * bigints. `double` is always a number, also when it is NaN, infinite or -0.
 */
export type Cell = Json;
export type Row = readonly Cell[];

export interface Success {
  readonly ok: true;
  readonly columns: readonly AnswerColumn[];
  readonly rows: readonly Row[];
  /** Distinct warning texts, without the quoting and escapes of the `Warning` header. */
  readonly warnings: readonly string[];
  /** `is_partial`: a shard failed. */
  readonly partial?: boolean;
  /** Why it is partial. */
  readonly shardFailure?: Pick<Failure, 'type' | 'reason'>;
  /** Given by the engine alone, on request. */
  readonly determinacy?: Determinacy;
}

export interface Failure {
  readonly ok: false;
  readonly status: number;
  readonly type: string;
  readonly reason: string;
  /** Set by the engine when the query fails only if certain rows are evaluated, which depends on the plan. */
  readonly dependsOnRows?: boolean;
}

/** What any target says to a query. */
export type Answer = Success | Failure;
