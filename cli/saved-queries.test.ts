import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli, temporaryFolder } from '../test-support/index.ts';

const lines = (...all) => all.map((it) => `${JSON.stringify(it)}\n`).join('');
const logged = (query) => ({ 'elasticsearch.querylog.query': query });
const rule = (name, language, query) => ({ rule_id: name, name, type: language, language, query, index: ['t'] });
const FILES = {
  't.ndjson': lines({ _id: 'a', '@timestamp': '2024-01-01', n: 1 }),
  'a.esql': '// Totals\nFROM t | STATS SUM(n);\r\n\r\nFROM t',
  'rules.ndjson': lines(
    rule('Piped', 'esql', 'FROM t'),
    rule('Events', 'eql', 'any where n == 1'),
    rule('Search', 'kuery', 'n: 1'),
  ),
  'c_esql_querylog.json': lines(...['FROM t | WHERE @timestamp > ?_tstart', 'ROW a = ?a', 'ROW a = ?a'].map(logged)),
};

async function rowsOf(...args) {
  const cwd = temporaryFolder(FILES);
  await runCli([...args, '--primary', 'engine', '--data', 't.ndjson', '--report', 'out'], { cwd });
  return JSON.parse(readFileSync(join(cwd, 'out', 'report.json'), 'utf8')).results;
}

it('diffs the queries of a folder by their titles or places, and leaves its data alone', async () => {
  const results = await rowsOf('diff', '.');
  expect(results.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
    'Totals match',
    'a.esql:4 match',
    'c_esql_querylog.json:1 match',
    'c_esql_querylog.json:2 skipped',
    'Piped match',
    'Events skipped',
    'Search skipped',
  ]);
  expect(results[1].id).toBe('a.esql#query 2');
});

it('replays exported rules, EQL too', async () => {
  const results = await rowsOf('replay', 'rules.ndjson');
  expect(results.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
    'Piped match',
    'Events match',
    'Search skipped',
  ]);
});
