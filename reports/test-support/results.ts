import { compareAnswers, type Answer, type Row, type Success } from '../../compare/index.ts';
import type { Result, Run } from '../index.ts';

/** Whatever could be read as markup or as a command by one of the formats. */
export const MARKUP =
  '</script></pre></code><img src=x onerror=alert(1)>]]> & "\' ```\n::warning::x ##[error] \u001b[2J \u0000 \u202e @team';

export function answer(...rows: Row[]): Success {
  const columns = [
    { name: 'id', type: 'long' },
    { name: 'x', type: 'keyword' },
  ];
  return { ok: true, columns, rows, warnings: [] };
}

export function judged(
  name: string,
  primary: Answer,
  shadow: Answer,
  query = 'FROM t | STATS x = MAX(s) BY id',
): Result {
  const request = { query };
  const comparison = compareAnswers(primary, shadow, { request, expectation: {} });
  const place = { file: 'specs/a.csv-spec', line: 7, reproduce: ['esql-parity', 'run', '--filter', name] };
  return { id: name, name, ...place, request, primary, shadow, ...comparison };
}

export const passing = (name: string): Result => judged(name, answer([1n, 'a']), answer([1n, 'a']), 'FROM t');
export const failing = (name: string, value = 'b'): Result => judged(name, answer([1n, 'a']), answer([1n, value]));
export const skipping = (name: string): Result => ({ ...passing(name), verdict: 'skipped', reason: 'needs ENRICH' });

/** Has `MARKUP` in every place that holds a user's text. */
export function withMarkup(): Result {
  const columns = answer().columns.with(1, { name: MARKUP, type: 'keyword' });
  const primary = { ...answer([1n, MARKUP]), columns, warnings: [MARKUP] };
  return { ...judged(MARKUP, primary, { ...answer([1n, 'b']), columns }, MARKUP), file: MARKUP };
}

export function runOf(...results: Result[]): Run {
  return { command: 'run', primary: { name: 'expected' }, shadow: { name: 'engine', version: '8.19.21' }, results };
}
