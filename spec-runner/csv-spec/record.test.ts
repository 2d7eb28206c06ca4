import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Engine } from '../../engine/index.ts';
import { engineTarget, type Target } from '../../targets/index.ts';
import { temporaryFolder } from '../../test-support/index.ts';
import { readSuite, runSuite } from '../index.ts';

/** Like a cluster, it does not say what its answers leave open. */
function cluster(): Target {
  const engine = new Engine();
  return {
    ...engineTarget(engine),
    kind: 'node',
    engine: undefined,
    isStandIn: false,
    query: async (it) => engine.answer(it),
  };
}

const DOCUMENTS = [
  { id: 1, k: 'a', n: 1, x: 0.1 },
  { id: 2, k: 'b', n: 2, x: 0.2 },
  { id: 3, k: 'c', n: 2, x: 0.4 },
];

async function record(query: string, documents = DOCUMENTS) {
  const dataIn = (all: object[]) => temporaryFolder({ 't.ndjson': all.map((it) => JSON.stringify(it)).join('\n') });
  const file = join(temporaryFolder({ 'a.csv-spec': `t\n${query};\n` }), 'a.csv-spec');
  const notes: string[] = [];
  const run = async (all: object[], record: boolean) => {
    const suite = await readSuite([file], { data: all.length > 0 ? [dataIn(all)] : [] });
    return (await runSuite(suite, cluster(), { record, log: (line) => notes.push(line) })).results[0];
  };
  const result = await run(documents, true);
  const later = await run(documents.toReversed(), false);
  return { result, later, notes: notes.join('\n'), text: readFileSync(file, 'utf8').replace(/ +/g, ' ') };
}

it.each([
  ['FROM t | SORT id | EVAL at = NOW() | KEEP id, at', '3 | {any}', '[at] changes'],
  ['FROM t | STATS v = VALUES(k), COUNT(*)', '[{any}, {any}, {any}] | 3', 'MV_SORT'],
  ['FROM t | SORT n | LIMIT 2 | KEEP n, id', '1 | 1\n2 | {any}', 'add a unique key'],
  ['FROM t | SORT n | KEEP n, id', 'ignoreOrder:true', 'rows tie'],
  ['FROM t | STATS AVG(x)', '0.23333333', ''],
])('records of %s what holds for any order of the documents', async (query, written, note) => {
  const { text, notes, later } = await record(query);
  expect([text, notes, later.verdict]).toEqual([
    expect.stringContaining(written),
    expect.stringContaining(note),
    'match',
  ]);
});

it('records in full what the query determines', async () => {
  const { text, notes } = await record('FROM t | SORT n, id | LIMIT 2 | KEEP id | EVAL SIN(id)');
  expect([text, notes]).toEqual([expect.not.stringMatching(/any|ignoreOrder|\.\./), '']);
});

it.each([
  ['FROM t | LIMIT 2 | STATS SUM(id)', DOCUMENTS, 'sort by a unique key'],
  ['FROM t | WHERE TO_DATETIME(n) < NOW() - 1 day', DOCUMENTS, 'a fixed date'],
  ['FROM t', [], 'Unknown index [t]. Give the data with --data'],
  ['FROM t*', [], 'Give the data with --data'],
])('does not record %s, and says what to do', async (query, documents, advice) => {
  const { result, text } = await record(query, documents);
  expect(result).toMatchObject({ verdict: 'mismatch', reason: expect.stringContaining(advice) });
  expect(text).toBe(`t\n${query};\n`);
});
