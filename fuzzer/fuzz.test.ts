import { describe, expect, it } from 'vitest';
import { Engine } from '../engine/index.ts';
import { engineTarget } from '../targets/index.ts';
import { describeWithRealNode } from '../test-support/index.ts';
import { fuzz } from './index.ts';
import { faultyTarget, fuzzUntilFound, isOperation } from './test-support/faulty.ts';

async function queriesOf(options, dialect = '8.19') {
  const [primary, shadow] = [0, 1].map(() => engineTarget(new Engine({ dialect })));
  const { results, findings } = await fuzz({ primary, shadow, seed: 'a', ...options });
  expect(findings).toEqual([]);
  return Object.fromEntries(results.map(({ name, request }) => [name, request.query]));
}

const indicesOf = (target) => target.engine.catalog.resolve(['*'], 0n).indices.map(({ name }) => name);

describe('a seed', () => {
  const span = { first: 191, queries: 20 };

  it('gives the same queries, whole, in shards or one by one', async () => {
    const whole = await queriesOf(span);
    const shards = await Promise.all([1, 2].map((index) => queriesOf({ ...span, shard: { index, count: 2 } })));
    expect(shards.map((shard) => Object.keys(shard).length)).toEqual([10, 10]);
    expect({ ...shards[0], ...shards[1] }).toEqual(whole);
    expect(await queriesOf({ first: 207, queries: 1 })).toEqual({ 'query 207': whole['query 207'] });
  });

  it('gives other queries than another', async () => {
    const shapes = async (seed) => Object.values(await queriesOf({ ...span, seed })).map(({ length }) => length);
    expect(await shapes('a')).not.toEqual(await shapes('B/b'));
  });
});

it('uses the commands of the dialect that both sides speak', async () => {
  const text = async (dialect) => Object.values(await queriesOf({ queries: 60 }, dialect)).join('\n');
  expect(await text('9')).toMatch(/INLINE STATS|FORK/);
  expect(await text('8.19')).not.toMatch(/INLINE STATS|FORK|::geohash|TO_RANGE/);
  const { onlyIn } = await fuzz({
    primary: engineTarget(new Engine({ dialect: '9' })),
    shadow: engineTarget(),
    seed: 'a',
    queries: 1,
  });
  expect(onlyIn).toEqual({ primary: expect.arrayContaining(['FORK', 'MV_CONTAINS']), shadow: [] });
});

it('sends filters and parameters', async () => {
  const { results } = await fuzz({ primary: engineTarget(), shadow: engineTarget(), seed: 'a', queries: 60 });
  const valid = results.filter(({ primary }) => primary?.ok).map(({ request }) => request);
  expect(valid.some(({ filter }) => filter)).toBe(true);
  expect(valid.some(({ query, params }) => params?.length > 0 && query.includes('?'))).toBe(true);
});

it('moves the queries of a corpus onto its own data', async () => {
  const corpus = [
    { query: 'FROM logs | EVAL kilobytes = bytes / ? | STATS top = MAX(kilobytes) BY host', params: [1024] },
  ];
  const queries = Object.values(await queriesOf({ queries: 30, corpus }));
  expect(queries).toContainEqual(
    expect.stringMatching(/^FROM fuzz.* kilobytes = \w+ \/ 1024 \| STATS top = MAX\(kilobytes\)/),
  );
});

describe('a run', () => {
  it('removes its indices when it is stopped, and no others', async () => {
    const primary = engineTarget(new Engine().load('mine', [{ a: 1 }]));
    const stop = new AbortController();
    let during;
    const onProgress = () => ((during = indicesOf(primary)), stop.abort());
    const run = await fuzz({ primary, shadow: engineTarget(), seed: 'a', time: 1e6, signal: stop.signal, onProgress });
    expect(during).toContain('fuzz-a-1-t1');
    expect(run.statistics.queries).toBeLessThan(10);
    expect(indicesOf(primary)).toEqual(['mine']);
  });

  it("refuses to replace somebody's index", async () => {
    const primary = engineTarget(new Engine().load('fuzz-a-1-t2', [{ a: 1 }]));
    await expect(fuzz({ primary, shadow: engineTarget(), seed: 'a' })).rejects.toThrow('did not create');
    expect(indicesOf(primary)).toEqual(['fuzz-a-1-t2']);
  });

  it('keeps the query that a server died on', async () => {
    let isDead = false;
    const dying = faultyTarget({
      answer: (_, query) => (isDead ||= query.includes('RENAME')) && Promise.reject(new Error('gone')),
    });
    const run = await fuzz({ primary: engineTarget(), shadow: { ...dying, url: 'http://127.0.0.1' }, seed: 'a' });
    expect(run.outage).toBe('gone');
    expect(run.findings).toMatchObject([{ query: expect.stringContaining('RENAME'), wrong: ['shadow'] }]);
  });

  it('goes on after a server has dropped one connection', async () => {
    const dropping = faultyTarget({
      answer: (_, query) => query.includes('MV_EXPAND') && Promise.reject(new Error('dropped')),
    });
    const shadow = { ...dropping, url: 'http://127.0.0.1' };
    const { outage, statistics, findings } = await fuzz({ primary: engineTarget(), shadow, seed: 'a', queries: 60 });
    expect([outage, statistics.queries]).toEqual([undefined, 60]);
    expect(findings).toMatchObject([{ query: expect.stringContaining('MV_EXPAND'), wrong: ['shadow'] }]);
  });

  it('makes one finding of the queries that have one cause', async () => {
    const shadow = faultyTarget({ node: (it) => isOperation(it, 'is null') && { ...it, operator: 'is not null' } });
    const { findings, summary } = await fuzzUntilFound({ shadow, queries: 200 });
    expect(findings.map(({ cause }) => cause)).toContain('IS NULL: other rows');
    expect(findings.length).toBeLessThan(summary.mismatch);
    expect(findings.flatMap(({ numbers }) => numbers)).toHaveLength(summary.mismatch);
  });
});

describeWithRealNode('against Elasticsearch', (node) => {
  it('finds nothing that is not known, on a fixed seed', { timeout: 300_000 }, async () => {
    const { findings, summary, statistics } = await fuzz({
      primary: node(),
      shadow: engineTarget(),
      seed: 'ci',
      queries: 400,
    });
    expect(findings.map(({ query }) => query)).toEqual([]);
    expect(summary.known).toBeGreaterThan(0);
    expect(statistics.valid / statistics.queries).toBeGreaterThan(0.75);
    expect(statistics.judged / statistics.valid).toBeGreaterThan(0.9);
  });
});
