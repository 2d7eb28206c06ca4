import { analyze } from '../analysis/index.ts';
import {
  ElasticsearchError,
  type Answer,
  type AnswerColumn,
  type QueryLimits,
  type QueryRequest,
  type Success,
} from '../common/index.ts';
import { DEFAULT_DIALECT, type Dialect } from '../dialect/index.ts';
import { newContext } from '../evaluation/index.ts';
import { imitate, type ImitationPass } from '../imitation/index.ts';
import type { Plan } from '../plan/index.ts';
import type { Catalog } from '../store/index.ts';
import { parseQuery, type ast } from '../syntax/index.ts';
import { responseName } from '../types/index.ts';
import { execute, rowErrors, type Job } from './execute.ts';
import { profileOf, type Profile } from './profile.ts';
import { determine } from './tracking/determine.ts';
import { Tracker } from './tracking/tracker.ts';

export interface QueryOptions extends QueryLimits {
  readonly dialect?: Dialect;
  /** The query's clock, in milliseconds. */
  readonly now?: bigint;
  /** Also say which part of the answer is determined. */
  readonly determinacy?: boolean;
  /** A call that would have the query refused gives null instead. */
  readonly forgives?: boolean;
  /** Is run in place of the request's text. */
  readonly tree?: ast.Query;
  /** The passes that imitate Elasticsearch's planner. Without it, all; with none, all that the query says is evaluated. */
  readonly imitations?: readonly ImitationPass[];
}

export type QueryResult = Success & Profile;

function prepare(catalog: Catalog, request: QueryRequest, options: QueryOptions): Job {
  const { dialect = DEFAULT_DIALECT, now = BigInt(Date.now()), imitations, forgives } = options;
  const warnings: string[] = [];
  const warn = (text: string): void => void warnings.push(text);
  const query = options.tree ?? parseQuery(request.query, { params: request.params, dialect, warn });
  const timeZone = query.settings?.timeZone ?? request.time_zone;
  const context = newContext({ dialect, now, locale: request.locale, timeZone, forgives }, options);
  for (const text of warnings) context.warnings.add(text);
  return { plan: analyze(query, catalog, context, request.filter), context, limits: options, imitations };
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
  const job = prepare(catalog, request, options);
  const tracker = options.determinacy ? new Tracker(job.plan) : undefined;
  const execution = yield* execute({ ...job, tracker });
  const result = {
    ok: true,
    columns: columnsOf(job.plan),
    rows: execution.rows,
    warnings: [...job.context.warnings.texts.keys()],
    ...profileOf(execution),
  } as const;
  return tracker ? { ...result, determinacy: yield* determine({ ...job, tracker, execution }) } : result;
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
  imitate(plan, context, options.imitations);
  return columnsOf(plan);
}
