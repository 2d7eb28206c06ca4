import { beforeAll, describe, expect, it } from 'vitest';
import { Engine } from '../../engine/index.ts';
import { engineTarget } from '../../targets/index.ts';
import { describeWithOwnNode, describeWithRealNode } from '../../test-support/index.ts';
import { compareAnswers } from '../index.ts';
import { failure, table } from '../test-support/answers.ts';
import indices from './fixtures/indices.json' with { type: 'json' };
import { describeDivergence, DIVERGENCES } from './index.ts';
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
const ask = (query, filter) => engine.answer({ query, filter }, { determinacy: true });
const judge = (query, real, { filter, ...options } = {}, ours = ask(query, filter)) =>
  compareAnswers(real, ours, {
    request: { query, filter },
    primaryVersion: '8.19.21',
    engine: 'shadow',
    replayOn: engine,
    ...options,
  });
const outcomeOf = (answer) => (answer.ok ? answer.rows.toSorted() : answer.status);
const cases = DIVERGENCES.flatMap(({ reproductions, ...divergence }) =>
  reproductions.map((it) => ({ ...divergence, ...it, id: divergence.symptomOf ?? divergence.id })),
);

beforeAll(() => load(engineTarget(engine)));

describeWithRealNode('known divergences', (node) => {
  beforeAll(() => load(node()));

  it.each(cases)('$id: $query', async ({ id, query, filter, control, right, needsOldJava }) => {
    const expected = right === 400 ? right : right.toSorted();
    if (control) expect(outcomeOf(await node().query({ query: control, filter }))).toEqual(expected);
    expect(outcomeOf(ask(query, filter))).toEqual(expected);
    const { verdict, divergence } = judge(query, await node().query({ query, filter }), { filter });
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
    [
      'a failure that lost rows never come to',
      'FROM known-crates | KEEP id | DROP id | EVAL x = CIDR_MATCH("::1", "b")',
    ],
    ['an aggregate that only it refuses', 'FROM known-crates | WHERE id > 0 | STATS VALUES(1)'],
    ['a warning of the analysis', 'FROM known-crates | STATS id = MAX(kg) BY id | DROP id'],
    ['a warning that is never reached', 'FROM known-crates | WHERE slots + kg > 0 | KEEP id | DROP id'],
  ])('explain a query with %s', async (_, query) => {
    expect(judge(query, await node().query({ query })).verdict).toBe('known');
  });
});

describeWithOwnNode('known divergences of 8.16', '8.16.0', (node) => {
  beforeAll(() => load(node()));

  it.each(cases.filter((it) => (it.since ?? it.versions[0]) === '8.16' && !it.needsOldJava))(
    '$id: $query',
    async ({ id, query, filter }) => {
      expect(judge(query, await node().query({ query, filter }), { filter, primaryVersion: '8.16.0' }).divergence).toBe(
        id,
      );
    },
  );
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

  it.each([
    ['whole-percentile', 'FROM known-crates | STATS x = PERCENTILE(kg, 12.5)', 'x:double', [[14.16]], [[null]]],
    [
      'round-wraps',
      'FROM known-extremes | EVAL x = ROUND(i, -1) | KEEP x',
      'x:integer',
      [[-2147483646], [10]],
      [[5], [10]],
    ],
    [
      'distinct-over-no-rows',
      'FROM known-crates | WHERE false | STATS x = COUNT_DISTINCT(kg)',
      'x:long',
      [[null]],
      [[7n]],
    ],
    [
      'in-with-null',
      'FROM known-crates | EVAL x = kg NOT IN (12, null) | KEEP id, x',
      'id:integer, x:boolean',
      [
        [1, null],
        [2, null],
      ],
      [
        [1, null],
        [2, null],
        [2, null],
      ],
    ],
    [
      'in-with-null',
      'FROM known-crates | EVAL x = kg NOT IN (12, null) | KEEP id, x',
      'id:integer, x:boolean',
      [
        [1, null],
        [2, null],
      ],
      [
        [7, null],
        [2, null],
      ],
    ],
    [
      'percentile-of-another-row',
      'FROM known-places | EVAL x = MV_PERCENTILE(serials, 100) | KEEP x',
      'x:long',
      [[50n], [3n]],
      [[51n], [3n]],
    ],
  ])('%s explains the wrong answer that it predicts, and no other', (id, query, header, predicted, other) => {
    const judged = (rows) => judge(`${query} | LIMIT 9`, table(header, ...rows));
    expect(judged(predicted).divergence).toBe(id);
    expect(judged(other).verdict).toBe('mismatch');
  });

  it('does not explain a type that only its edit has', () => {
    const query = 'FROM known-crates | STATS x = SUM(kg) | LIMIT 9';
    expect(judge(query, table('x:double', [42])).verdict).toBe('mismatch');
  });

  it('is described under the id of each of its symptoms', () => {
    expect(describeDivergence('logic-of-list')).toMatchObject({ id: 'list-as-argument', releases: '8.16 to 8.19' });
    for (const { id, symptomOf } of DIVERGENCES) expect(describeDivergence(id).id).toBe(symptomOf ?? id);
  });

  it('has evidence: a report, an equivalent query with another answer, a crash, or a Java that is too old', () => {
    const lacking = DIVERGENCES.filter(
      (it) => !it.report && !it.needsOldJava && !it.explains && !it.reproductions.some(({ control }) => control),
    );
    expect(lacking.map(({ id }) => id)).toEqual([]);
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
