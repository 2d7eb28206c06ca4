import { analyze, checkCalls, foldConstants, refuseUnboundedSorts, type Plan } from '../analysis/index.ts';
import {
  Budget,
  ElasticsearchError,
  type Answer,
  type AnswerColumn,
  type QueryLimits,
  type QueryRequest,
  type Success,
} from '../common/index.ts';
import { DEFAULT_DIALECT, type Dialect } from '../dialect/index.ts';
import { Warnings, type EvaluationContext } from '../evaluation/index.ts';
import type { Catalog } from '../store/index.ts';
import { parseQuery, type ast } from '../syntax/index.ts';
import { responseName } from '../types/index.ts';
import { countsOf, type Counts } from './counts.ts';
import { execute, rowErrors } from './execute.ts';
import type { OperatorProfile } from './pipeline.ts';
import { determine } from './tracking/determine.ts';
import { Tracker } from './tracking/tracker.ts';

export interface QueryOptions extends QueryLimits {
  readonly dialect?: Dialect;
  /** The query's clock, in milliseconds. */
  readonly now?: bigint;
  /** Also say which part of the answer is determined. */
  readonly determinacy?: boolean;
  /** Is run in place of the request's text. */
  readonly tree?: ast.Query;
}

export interface QueryResult extends Success, Counts {
  readonly profile: readonly OperatorProfile[];
}

function prepare(
  catalog: Catalog,
  request: QueryRequest,
  options: QueryOptions,
): { plan: Plan; context: EvaluationContext } {
  const { dialect = DEFAULT_DIALECT, now = BigInt(Date.now()) } = options;
  const warnings = new Warnings();
  const context = { dialect, now, locale: request.locale, warnings, budget: new Budget(options), constants: new Map() };
  const query =
    options.tree ?? parseQuery(request.query, { params: request.params, dialect, warn: (text) => warnings.add(text) });
  checkCalls(query.commands, dialect);
  return { plan: analyze(query, catalog, context, request.filter), context };
}

function columnsOf({ output }: Plan): AnswerColumn[] {
  return output.map(({ name, type, unusable }) => ({
    name,
    type: responseName(type),
    ...(unusable && { originalTypes: unusable.originalTypes }),
  }));
}

/** Runs a query, pausing after each page, so that a server can do other work or drop the query. */
export function* stepQuery(
  catalog: Catalog,
  request: QueryRequest,
  options: QueryOptions = {},
): Generator<void, QueryResult> {
  const { plan, context } = prepare(catalog, request, options);
  const tracker = options.determinacy ? new Tracker(plan) : undefined;
  const execution = yield* execute(plan, context, tracker);
  const { steps, rows, profile } = execution;
  const result = {
    ok: true,
    columns: columnsOf(plan),
    rows,
    warnings: [...context.warnings.texts.keys()],
    profile,
    ...countsOf(steps, profile[0].rowsOut),
  } as const;
  return tracker
    ? { ...result, determinacy: yield* determine({ plan, context, tracker, execution, limits: options }) }
    : result;
}

/** Runs a query. Throws an ElasticsearchError. */
export function runQuery(catalog: Catalog, request: QueryRequest, options: QueryOptions = {}): QueryResult {
  const steps = stepQuery(catalog, request, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs a query. A failure is an answer. */
export function answerQuery(catalog: Catalog, request: QueryRequest, options: QueryOptions = {}): Answer {
  try {
    const { columns, rows, warnings, determinacy } = runQuery(catalog, request, options);
    return { ok: true, columns, rows, warnings, ...(determinacy && { determinacy }) };
  } catch (error) {
    if (!(error instanceof ElasticsearchError)) throw error;
    const { status, type, message: reason } = error;
    return { ok: false, status, type, reason, ...(rowErrors.has(error) && { dependsOnRows: true }) };
  }
}

/** Parses and analyses a query without running it. Throws an ElasticsearchError. */
export function checkQuery(
  catalog: Catalog,
  request: QueryRequest,
  options: QueryOptions = {},
): readonly AnswerColumn[] {
  const { plan, context } = prepare(catalog, request, options);
  refuseUnboundedSorts(foldConstants(plan, context));
  return columnsOf(plan);
}
