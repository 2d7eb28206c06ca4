import { type Json, type JsonObject, type QueryRequest } from '../../engine/index.ts';
import type { JournalRecord } from '../journal/record.ts';
import { withLeaves } from '../json-leaves.ts';
import { withTokens } from '../query-text.ts';

/** As the bound of a range in KQL or in a query string. */
const NOW_IN_SEARCH = /(?<=(?:[<>]=?|[[{]|\bTO)\s{0,8}\\?"?)now\b/g;

/**
 * The request, made to mean what it meant at the record's time. A cluster cannot be told the time, so `NOW()` becomes
 * that time. In date math, where a date would have to be in the field's format, `now` is moved back instead.
 */
export function asOf(
  { request, eql, time }: Pick<JournalRecord, 'request' | 'eql' | 'time'>,
  now: number,
): QueryRequest | undefined {
  const then = Date.parse(time);
  if (!request || Number.isNaN(then)) return request;
  const seconds = Math.round((now - then) / 1000);
  const moved = seconds > 0 ? `now-${seconds}s` : 'now';
  const query = eql ? request.query : queryAsOf(request.query, new Date(then).toISOString(), moved);
  const filter = request.filter && withLeaves(request.filter, (leaf, path) => boundAsOf(leaf, path, moved));
  return { ...request, query, filter: filter as JsonObject | undefined };
}

export function callOfTime(time: string): string {
  return `TO_DATETIME("${time}")`;
}

export function queryAsOf(query: string, time: string, moved: string): string {
  if (!/now/i.test(query)) return query;
  const call = callOfTime(time);
  return withTokens(query, ({ kind, text }, at, all) => {
    const isNow = (start: number): boolean =>
      /^now$/i.test(all[start]?.text ?? '') && all[start + 1].kind === '(' && all[start + 2].kind === ')';
    if (isNow(at)) return call.slice(0, -1);
    if (isNow(at - 1)) return '';
    // The name of a column that is named after its expression.
    if (kind !== 'string') return text.includes('`') ? text.replace(/\bnow\(\)/gi, call) : undefined;
    return /^(kql|qstr)$/i.test(all[at - 2]?.text ?? '') ? text.replace(NOW_IN_SEARCH, moved) : undefined;
  });
}

function boundAsOf(json: Json, path: readonly string[], moved: string): Json {
  if (typeof json !== 'string') return json;
  if (path.at(-3) === 'range') return json.replace(/^now(?=$|[-+/])/, moved);
  return path.at(-1) === 'query' && ['query_string', 'kql'].includes(path.at(-2) ?? '')
    ? json.replace(NOW_IN_SEARCH, moved)
    : json;
}
