import { beforeAll, describe, expect, it } from 'vitest';
import { Engine } from '../../engine/index.ts';
import { engineTarget } from '../../targets/index.ts';
import { describeWithOwnNode, describeWithRealNode } from '../../test-support/index.ts';
import { compareAnswers } from '../index.ts';
import { failure, table } from '../test-support/answers.ts';
import indices from './fixtures/indices.json' with { type: 'json' };
import { DIVERGENCES } from './index.ts';
import { divergencesPage } from './test-support/page.ts';

/** Some bugs show only where all documents are in one segment, so no refresh may come between them. */
async function load(target) {
  for (const [name, { settings, properties, documents }] of Object.entries(indices)) {
    await target.request({
      method: 'PUT',
      path: `/${name}`,
      body: JSON.stringify({ settings: { ...settings, refresh_interval: -1 }, mappings: { properties } }),
    });
    const body = documents.map((document) => `{"index":{}}\n${JSON.stringify(document)}\n`).join('');
    const headers = { 'content-type': 'application/x-ndjson' };
    await target.request({ method: 'POST', path: `/${name}/_bulk?refresh=true`, headers, body });
  }
}

const engine = new Engine();
const ask = (query) => engine.answer({ query }, { determinacy: true });
const judge = (query, real, options = {}, ours = ask(query)) =>
  compareAnswers(real, ours, {
    request: { query },
    primaryVersion: '8.19.21',
    engine: 'shadow',
    replayOn: engine,
    ...options,
  });
const outcomeOf = (answer) => (answer.ok ? answer.rows.toSorted() : answer.status);
const cases = DIVERGENCES.flatMap(({ reproductions, ...divergence }) =>
  reproductions.map((it) => ({ ...divergence, ...it })),
);

beforeAll(() => load(engineTarget(engine)));

describeWithRealNode('known divergences', (node) => {
  beforeAll(() => load(node()));

  it.each(cases)('$id: $query', async ({ id, query, control, right, needsOldJava }) => {
    const expected = right === 400 ? right : right.toSorted();
    if (control) expect(outcomeOf(await node().query({ query: control }))).toEqual(expected);
    expect(outcomeOf(ask(query))).toEqual(expected);
    const { verdict, divergence } = judge(query, await node().query({ query }));
    expect(needsOldJava ? [id, 'match'] : [id]).toContain(divergence ?? verdict);
  });

  it.each([
    ['two faults', 'FROM known-crates | EVAL x = kg NOT IN (12, null), y = CASE([true], kg, id) | KEEP x, y'],
    ['a CASE that comes to a field', 'FROM known-crates | WHERE CASE(true, kg, id) IN (12, 3000000000) | KEEP id'],
    ['an arbitrary key', 'FROM known-places | STATS BY g = MV_PERCENTILE(serials, 100)'],
    [
      'a refusal that the engine never comes to',
      'FROM known-crates | DISSECT MV_SLICE(dock, 1, -1) "%{a}" | STATS COUNT(kg)',
    ],
    ['a warning of the analysis', 'FROM known-crates | STATS id = MAX(kg) BY id | DROP id'],
    ['a warning that is never reached', 'FROM known-crates | WHERE slots + kg > 0 | KEEP id | DROP id'],
  ])('explain a query with %s', async (_, query) => {
    expect(judge(query, await node().query({ query })).verdict).toBe('known');
  });
});

describeWithOwnNode('known divergences of 8.16', '8.16.0', (node) => {
  beforeAll(() => load(node()));

  it.each(cases.filter((it) => it.versions[0] === '8.16' && !it.needsOldJava))('$id: $query', async ({ id, query }) => {
    expect(judge(query, await node().query({ query }), { primaryVersion: '8.16.0' }).divergence).toBe(id);
  });
});

describe('a known divergence', () => {
  const query = 'FROM known-crates | EVAL x = kg NOT IN (12, null) | KEEP kg, x | LIMIT 9';
  const misread = table('kg:integer, x:boolean', [12, null], [30, null]);

  it('keeps the differences', () => {
    expect(judge(query, misread)).toMatchObject({
      verdict: 'known',
      wrongSide: 'primary',
      differences: [{ kind: 'null' }],
    });
  });

  it.each([
    ['that is switched off', { knownDivergences: false }],
    ['in a release that it is not known to affect', { primaryVersion: '9.1.0' }],
    ['in an answer of the engine', { engine: 'both' }],
    ['in an expectation', { expectation: { ignoreOrder: true } }],
    ['without an engine to prove it on', { replayOn: undefined }],
  ])('explains nothing %s', (_, options) => {
    expect(judge(query, misread, options).verdict).toBe('mismatch');
  });

  it.each([
    ['cell', { rows: misread.rows.with(1, [31, null]) }],
    ['row', { rows: misread.rows.slice(0, 1) }],
    ['warning', { warnings: ['Line 1:1: more'] }],
  ])('does not hide another %s that differs', (_, change) => {
    expect(judge(query, { ...misread, ...change }).verdict).toBe('mismatch');
  });

  it('does not take a filter on a field of doubles for one on floats', () => {
    const lost = table('id:integer');
    expect(judge('FROM known-extremes | WHERE d == 1e308 | KEEP i | RENAME i AS id | LIMIT 9', lost).verdict).toBe(
      'mismatch',
    );
  });

  it('lets off only the columns that an arbitrary value reaches', () => {
    const slice = 'FROM known-crates | EVAL x = MV_SLICE(kg, 0, 2147483647) | KEEP id, x | LIMIT 9';
    expect(judge(slice, table('id:integer, x:integer', [1, 12], [2, 99])).verdict).toBe('known');
    expect(judge(slice, table('id:integer, x:integer', [1, 12], [3, 99])).verdict).toBe('mismatch');
  });

  it('does not explain what two clusters are known to differ in only from the reference', () => {
    const query = 'FROM known-crates | WHERE kg > 0 | SORT id | KEEP dock | LIMIT 9';
    const [first, second] = [table('dock:keyword', ['north'], ['south']), table('dock:keyword', ['south'], ['north'])];
    const options = { engine: undefined, shadowVersion: '8.19.21', reference: ask(query) };
    expect(judge(query, first, options, second).verdict).toBe('mismatch');
  });

  it('does not take every empty answer after a DROP for lost rows', () => {
    expect(judge('FROM known-crates | KEEP id, kg | DROP kg | LIMIT 9', table('id:integer')).verdict).toBe('mismatch');
  });

  it('explains a dropped connection only where a point is both aggregated and a key', () => {
    const dropped = failure('it closed the connection', 'no_response', 500);
    expect(judge('FROM known-places | STATS ST_CENTROID_AGG(spot) BY id, spot', dropped).verdict).toBe('known');
    expect(judge('FROM known-places | STATS ST_CENTROID_AGG(spot) BY id', dropped).verdict).toBe('mismatch');
  });

  it('does not explain a crash in a query that lacks its cause, or a crash of the other side too', () => {
    const crash = failure('long overflow', 'arithmetic_exception', 500);
    const sum = 'FROM known-extremes | STATS SUM(l)';
    expect(judge(sum, crash).verdict).toBe('known');
    expect(judge('FROM known-extremes | STATS MAX(l)', crash).verdict).toBe('mismatch');
    expect(judge(sum, crash, {}, failure('bug', 'exception', 500)).verdict).toBe('mismatch');
  });
});

it('the page docs/divergences.md lists them all', async () => {
  await expect(divergencesPage()).toMatchFileSnapshot('../../docs/divergences.md');
});
