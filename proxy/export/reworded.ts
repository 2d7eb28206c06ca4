import type { Answer, Json } from '../../engine/index.ts';
import { withLeaves } from '../json-leaves.ts';
import { tokensOf } from '../query-text.ts';
import { callOfTime, queryAsOf } from '../replay/as-of.ts';
import type { Test } from './bundle.ts';

interface Rewording {
  readonly query: string;
  /** For what an answer quotes of the query. */
  readonly text: (text: string) => string;
  readonly value?: (value: Json) => Json;
  /** A token that only the new query has. */
  readonly added?: string;
}

/** The test with a query that means the same, and with its answers as they would be to that query. */
export function reworded(test: Test, { query, text, value, added }: Rewording): Test {
  if (query === test.request.query) return test;
  const [old, moved] = [test.request.query, query].map((it) =>
    tokensOf(it).flatMap((token) => (token.text === added ? [] : `${token.line}:${token.column}`)),
  );
  const message = (said: string): string =>
    text(said).replace(/(?<=\b[Ll]ine )\d+:\d+(?=:)/g, (place) => moved[old.indexOf(place)] ?? place);
  const answer = (given: Answer | undefined): Answer | undefined => {
    if (!given?.ok) return given && { ...given, reason: message(given.reason) };
    const columns = given.columns.map((column) => ({ ...column, name: text(column.name) }));
    const rows = value ? given.rows.map((row) => row.map((cell) => withLeaves(cell, value))) : given.rows;
    return { ...given, columns, rows, warnings: given.warnings.map(message) };
  };
  const answers = { primary: answer(test.answers.primary), shadow: answer(test.answers.shadow) };
  return { ...test, request: { ...test.request, query }, answers };
}

/** A test of "the last 15 minutes" must find its documents tomorrow too. */
export function withoutClock(test: Test): Test {
  if (Number.isNaN(Date.parse(test.time))) return test;
  const time = new Date(test.time).toISOString();
  const text = (said: string): string => said.replace(/\bnow\(\)/gi, callOfTime(time));
  return reworded(test, { query: queryAsOf(test.request.query, time, 'now'), text, added: `"${time}"` });
}
