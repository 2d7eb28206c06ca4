import { countLineBreaks, withLineFeeds } from '../targets/index.ts';
import type { Data } from './data/dataset.ts';
import { diffQuery } from './diff-query.ts';
import { NO_REQUIREMENTS } from './requirements.ts';
import { failed, type Case, type TestFile } from './test-file.ts';

export interface WrittenQuery {
  readonly query: string;
  readonly line: number;
}

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))|"""[^]*?"{3,5}|"(?:[^"\\\n]|\\.)*"|`[^`]*`|^(?:from|row|show)\s|\S/gim;

/** A query ends at a `;`, or before a line that begins with FROM, ROW or SHOW. Comments around it are left out. */
export function splitQueries(written: string): WrittenQuery[] {
  const text = withLineFeeds(written);
  const spans: { start: number; end: number }[] = [];
  let last = ';';
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    const begins = last === ';' || (/^[a-z]{3}/i.test(token) && !'|,(='.includes(last));
    last = token;
    if (token === ';') continue;
    if (begins) spans.push({ start: index, end: index });
    spans[spans.length - 1].end = index + token.length;
  }
  let [line, counted] = [1, 0];
  return spans.map(({ start, end }) => {
    [line, counted] = [line + countLineBreaks(text.slice(counted, start)), start];
    return { query: text.slice(start, end), line };
  });
}

export function readEsqlFile(_file: string, text: string, data: () => Data): TestFile {
  return { cases: splitQueries(text).map(({ query, line }, at) => queryCase(`query ${at + 1}`, query, data, line)) };
}

export function queryCase(name: string, query: string, data: () => Data, line?: number): Case {
  const test = { request: { query }, requirements: NO_REQUIREMENTS };
  return {
    name,
    line,
    request: test.request,
    run: async () => failed('a bare query has no expectation to check; use diff, or write a .csv-spec test'),
    diff: async (primary, shadow, options) => [await diffQuery(primary, shadow, test, data(), options)],
  };
}
