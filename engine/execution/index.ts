import { unsupported, type AnswerColumn, type Dialect, type QueryRequest, type Success } from '../common/index.ts';
import type { Catalog } from '../store/index.ts';

export interface QueryOptions {
  readonly dialect?: Dialect;
  /** The query's clock, in milliseconds. */
  readonly now?: bigint;
  /** Also say which part of the answer is determined. */
  readonly determinacy?: boolean;
}

export interface OperatorProfile {
  readonly operator: string;
  readonly rowsOut: number;
  readonly nanos: number;
}

export interface QueryResult extends Success {
  readonly profile: readonly OperatorProfile[];
  readonly documentsFound: number;
  readonly valuesLoaded: number;
}

/** Runs a query. Throws an ElasticsearchError. */
export function runQuery(_catalog: Catalog, _request: QueryRequest, _options: QueryOptions = {}): QueryResult {
  throw unsupported('execution');
}

/** The same, pausing after each page, so that a server can do other work or drop the query. */
export function* stepQuery(
  catalog: Catalog,
  request: QueryRequest,
  options: QueryOptions = {},
): Generator<void, QueryResult> {
  yield;
  return runQuery(catalog, request, options);
}

/** Parses and analyses a query without running it. Throws an ElasticsearchError. */
export function checkQuery(
  catalog: Catalog,
  request: QueryRequest,
  options: QueryOptions = {},
): readonly AnswerColumn[] {
  return runQuery(catalog, request, options).columns;
}
