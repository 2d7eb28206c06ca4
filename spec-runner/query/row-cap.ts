import { tryParseQuery, type QueryRequest } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import { call } from '../data/call.ts';

/** What Elasticsearch gives at most, unless a setting says otherwise, and the most that the setting may say. */
const [USUAL_CAP, HIGHEST_CAP] = [10_000, 1_000_000];

/** The request that gives all rows. The settings of somebody's cluster are left alone, so there its own cap holds. */
export async function withoutCap(target: Target, request: QueryRequest): Promise<QueryRequest> {
  if (target.kind !== 'url') {
    const persistent = { 'esql.query.result_truncation_max_size': HIGHEST_CAP };
    await call(target, 'PUT', '/_cluster/settings', { persistent });
  }
  return tryParseQuery(request) ? { ...request, query: `${request.query}\n| LIMIT ${HIGHEST_CAP}` } : request;
}

interface Shown {
  readonly warnings: readonly string[];
  /** Known only where the answer was read, and not passed on as it came. */
  readonly rows?: number;
  readonly bytes: number;
  readonly allRows?: boolean;
}

/** Says that the answer to the request was cut, if it was. Only one that may have reached the cap costs a second query. */
export async function noteOnCut(target: Target, request: QueryRequest, shown: Shown): Promise<string | undefined> {
  const { warnings, rows, bytes, allRows } = shown;
  const defaultLimit = /adding default limit of \[(\d+)\]/.exec(warnings.join('\n'))?.[1];
  const cap = Number(defaultLimit ?? (allRows && target.kind !== 'url' ? HIGHEST_CAP : USUAL_CAP));
  // A row takes at least a bit, in Arrow.
  if (rows === undefined ? bytes * 8 < cap : rows !== cap) return undefined;
  const count = await target.query({ ...request, query: `${request.query}\n| STATS rows = COUNT(*)` });
  const total = count.ok ? Number(count.rows[0]?.[0]) : undefined;
  if (total !== undefined && total <= cap) return undefined;
  // A cluster may have another cap than the usual one.
  const isSure = total !== undefined && (rows !== undefined || defaultLimit !== undefined || target.kind !== 'url');
  const advice = allRows ? 'that is the most that this target gives' : '--all-rows lifts the cap';
  return !isSure
    ? `the answer may be cut at ${cap} rows; ${advice}`
    : `the answer is cut at ${cap} of ${total} rows; ${advice}`;
}
