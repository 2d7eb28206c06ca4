import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { describeWithRealNode, runCli, temporaryFolder } from '../../test-support/index.ts';
import { questionOf } from '../questions/question-of.ts';
import { clientOf, mappingOf, ndjson, times } from '../test-support/client.ts';
import { fronting, refusal } from '../test-support/front.ts';
import { proxyOf, verdictOf } from '../test-support/proxy.ts';
import { altering, serveEngine } from '../test-support/servers.ts';
import { withClockPinned } from './clock.ts';
import { Pace } from './pace.ts';
import { allOf, reachOfConditions } from './reach.ts';

const limits = { copyBytes: 200_000 };
const TYPES = { '@timestamp': 'date', n: 'long', shop: 'keyword', note: 'text', secret: 'keyword' };
const sale = (n: number, time: number) => ({
  '@timestamp': time,
  n,
  shop: `s${n % 4}`,
  note: `Sale ${n % 3}`,
  secret: 'hidden',
});

describeWithRealNode('an index beyond the copy limit', (node) => {
  const direct = () => clientOf(node().url!);
  const start = Date.now() - 86_400_000;

  beforeAll(async () => {
    for (const [name, shards] of [
      ['proxy_big', 2],
      ['proxy_busy', 3],
    ] as const) {
      const documents = times(4000, (n) => ({ _id: `${n}`, ...sale(n, start + n * 20_000) }));
      await direct().load(name, documents, mappingOf(TYPES, { number_of_shards: shards, refresh_interval: '200ms' }));
    }
  });

  function keepWriting(index: string) {
    let isDone = false;
    const writing = (async () => {
      for (let n = 4000; !isDone; n++, await sleep(20)) {
        const lines = [{ index: { _id: `${n}` } }, sale(n, Date.now())];
        const changes =
          n % 10 ? [] : [{ update: { _id: `${n - 3000}` } }, { doc: { n: -n } }, { delete: { _id: `${n - 2000}` } }];
        await direct().ok('POST', `/${index}/_bulk`, ndjson([...lines, ...changes]));
      }
    })();
    onTestFinished(() => ((isDone = true), writing));
  }

  it("has the client's own answer checked where the query reaches little, and a sample where it reaches much", async () => {
    const proxy = await proxyOf(node().url!, { limits });
    const filter = { range: { '@timestamp': { lt: start + 100 * 20_000 } } };
    await proxy.ok('POST', '/_query', { query: 'FROM proxy_big | STATS SUM(n) BY shop', filter });
    await proxy.query('FROM proxy_big | WHERE n < 49 AND shop IN ("s1", "s2") | SORT n');
    await proxy.query('FROM proxy_big | STATS SUM(n) BY shop');
    await proxy.query('FROM proxy_big | KEEP nothing');
    await proxy.query('FROM proxy_big', '?format=yaml');
    expect(await proxy.records()).toMatchObject([
      { verdict: 'match', basis: 'whole', documents: 100 },
      { verdict: 'match', basis: 'whole', documents: 25 },
      { verdict: 'match', basis: 'sample', documents: 1000 },
      { verdict: 'match', basis: 'whole', status: 400 },
      { verdict: 'skipped' },
    ]);
    const admin = clientOf(proxy.adminUrl);
    expect(await admin.ok('GET', '/coverage')).toEqual({
      total: 5,
      whole: 3,
      sample: 1,
      notJudged: 1,
      reasons: [{ verdict: 'skipped', reason: 'the response format yaml cannot be read', count: 1 }],
    });
    expect((await admin.call('GET', '/report.html')).text).toContain('On a sample: 1 (20%)');
    expect((await admin.call('GET', '/metrics')).text).toMatch(/^esql_parity_own_requests_total [1-9]/m);
  });

  it('is judged while it is written to, against the engine and against a cluster', async () => {
    keepWriting('proxy_busy');
    for (const shadow of ['engine', node().url!]) {
      const proxy = await proxyOf(node().url!, { shadow, limits });
      await proxy.query(
        'FROM proxy_busy | WHERE @timestamp > NOW() - 3 hours | STATS SUM(n) BY BUCKET(@timestamp, 1 hour)',
      );
      const filter = { range: { '@timestamp': { gte: 'now-2d/d' } } };
      await proxy.ok('POST', '/_query', { query: 'FROM proxy_busy | SORT @timestamp DESC | LIMIT 5', filter });
      expect((await proxy.records()).map(verdictOf)).toEqual(['match', 'match']);
    }
  });

  it('has a wrong answer caught meanwhile, and kept with just the data that shows it', async () => {
    keepWriting('proxy_busy');
    const faulty = await altering(node().url!, ({ json }) => void json.values.pop());
    const query = 'FROM proxy_busy | WHERE @timestamp < NOW() - 1 hour | STATS s = SUM(n) BY shop';
    const [first, second] = [
      await proxyOf(faulty.url, { limits }),
      await proxyOf(node().url!, { shadow: faulty.url, limits }),
    ];
    for (const proxy of [first, second]) {
      await proxy.query(query);
      expect(await proxy.last()).toMatchObject({ verdict: 'mismatch', basis: 'sample' });
    }
    expect((await second.last()).reason).toBe('the engine, on the same data, agrees with the primary');
    const record = await first.last();
    expect(record.request?.query).not.toContain('NOW()');
    expect(JSON.stringify(record.data?.[0].documents ?? [])).not.toContain('hidden');
    const out = join(temporaryFolder(), 'specs');
    await runCli(['export', first.journal, '--out', out, '--expect', 'shadow']);
    expect((await runCli(['run', out])).stdout).toContain('1 passed, 0 failed, 0 skipped');
  });

  it('raises no alarm where a document changes under every query', async () => {
    await direct().load('proxy_flicker', [{ _id: 'a', n: 0 }]);
    let n = 0;
    const primary = await fronting(node().url!, async ({ path }, pass) => {
      if (path === '/_query') await direct().ok('PUT', '/proxy_flicker/_doc/a?refresh', { n: ++n });
      return pass();
    });
    const proxy = await proxyOf(primary, { limits: { copyBytes: 50 * 3 } });
    await direct().load('proxy_flicker_too', [{ _id: 'a', n: 0 }]);
    expect(await proxy.verdict('FROM proxy_flicker* | WHERE n > 0 | STATS SUM(n)')).not.toMatch(/^mismatch/);
  });

  it('takes no busy primary for a wrong one', async () => {
    const primary = await fronting(node().url!, ({ path, body }, pass) =>
      path === '/_query' && body.filter ? refusal(429, 'circuit_breaking_exception', 'busy') : pass(),
    );
    expect(await (await proxyOf(primary, { limits })).verdict('FROM proxy_big | STATS SUM(n)')).toBe(
      'skipped: the primary answered with status 429 when it was asked again',
    );
  });

  it('has the fields copied that a search reaches inside a flattened one', async () => {
    await direct().load(
      'proxy_flat',
      times(4, (n) => ({ n, extra: { lane: `l${n % 2}` }, pad: 'x'.repeat(500) })),
      mappingOf({ n: 'long', extra: 'flattened' }),
    );
    const proxy = await proxyOf(node().url!, { limits: { copyBytes: 1000 } });
    await proxy.query('FROM proxy_flat | WHERE KQL("extra.lane: l1") | KEEP n');
    await proxy.ok('POST', '/_query', { query: 'FROM proxy_flat | KEEP n', filter: { term: { 'extra.lane': 'l0' } } });
    expect((await proxy.records()).map(verdictOf)).toEqual(['match', 'match']);
  });

  it('is joined with whole lookup indices', async () => {
    const shops = times(4, (n) => ({ shop: `s${n}`, town: `t${n % 2}` }));
    await direct().load(
      'proxy_shops',
      shops,
      mappingOf({ shop: 'keyword', town: 'keyword' }, { 'index.mode': 'lookup' }),
    );
    const proxy = await proxyOf(node().url!, { limits });
    for (let n = 0; n < 2; n++)
      await proxy.query('FROM proxy_big | LOOKUP JOIN proxy_shops ON shop | STATS SUM(n) BY town');
    expect(await proxy.records()).toMatchObject(times(2, () => ({ verdict: 'match', basis: 'sample', status: 200 })));
  });

  it.each([
    ['n >= 10 AND 20 >= n', 11],
    ['n == 7 OR shop == "s0" AND n <= 8', 4],
    ['shop LIKE "?1" AND n IN (1, 2, 5)', 2],
    ['STARTS_WITH(shop, "s3") AND n <= 2 * 4', 2],
    ['note : "2" AND n <= 8', 3],
    ['QSTR("n:[1 TO 3]") AND shop IS NOT NULL', 3],
    [`@timestamp <= "${new Date(start).toISOString()}"::date + 1 minute`, 4],
    ['n < 5 OR LENGTH(shop) > 1', 4000],
    ['NOT n > 5', 4000],
    ['true | EVAL n = 0 | WHERE n < 1', 4000],
    ['true | LIMIT 5000 | WHERE n < 1', 4000],
  ])('has for WHERE %s a reach of %i documents, with all that pass', async (condition, count) => {
    const query = `FROM proxy_big | WHERE ${condition}`;
    const filter = allOf(reachOfConditions(questionOf({ request: { query } }), (name) => TYPES[name as 'n']));
    const counted = async (extra = {}) =>
      (await direct().ok('POST', '/_query', { query: `${query} | STATS COUNT(*)`, ...extra })).values;
    expect((await direct().ok('POST', '/proxy_big/_count', { query: filter })).count).toBe(count);
    expect(await counted({ filter })).toEqual(await counted());
  });

  it('means by a pinned clock what it meant at that time', async () => {
    const count = async (bounds: object) => {
      const request = { query: 'FROM proxy_big', filter: { range: { '@timestamp': bounds } } } as never;
      const query = withClockPinned(questionOf({ request }), start + 60_000).request.filter;
      return (await direct().ok('POST', '/proxy_big/_count', { query })).count;
    };
    expect(await count({ gte: 'now-40s', lte: 'now' })).toBe(3);
    expect(await count({ gte: '1999', lt: 'now+20s', format: 'yyyy' })).toBe(4);
  });
});

it('copies enrich policies, and does not blame the primary for an index that changed after its policy ran', async () => {
  const url = await serveEngine();
  const direct = clientOf(url);
  await direct.load('codes', [{ _id: 'a', code: 'a', name: 'Ann' }], mappingOf({ code: 'keyword', name: 'keyword' }));
  await direct.load('visits', [{ code: 'a' }, { code: 'b' }], mappingOf({ code: 'keyword' }));
  await direct.ok('PUT', '/_enrich/policy/names', {
    match: { indices: 'codes', match_field: 'code', enrich_fields: ['name'] },
  });
  await direct.ok('POST', '/_enrich/policy/names/_execute');
  const proxy = await proxyOf(url);
  for (const query of ['FROM visits | ENRICH names', 'ROW code = "a" | ENRICH names', 'FROM * | ENRICH names']) {
    await proxy.query(query);
    expect(await proxy.last(), query).toMatchObject({ verdict: 'match', basis: 'whole', status: 200 });
  }
  await direct.ok('PUT', '/codes/_doc/a?refresh', { code: 'a', name: 'Bob' });
  expect(await proxy.verdict('FROM visits | ENRICH names')).toBe(
    'skipped: the answers differ, but the enrich policy [names] may be older than its indices',
  );

  await direct.load('.enrich-names-1', [{ code: 'a', name: 'Ann' }], {
    ...mappingOf({ code: 'keyword', name: 'keyword' }),
    aliases: { '.enrich-names': {} },
  });
  const faulty = await altering(url, ({ json }) => void json.values.pop());
  expect(await (await proxyOf(url)).verdict('FROM visits | ENRICH names')).toBe('match');
  expect(await (await proxyOf(faulty.url)).verdict('FROM visits | ENRICH names')).toBe('mismatch: rows');
});

it('holds reading to its rate, and lets a familiar shape give way to a new one', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const pace = new Pace(5000);
  let read = 0;
  for (let second = 0; second < 1000; second++) {
    const allowed = await pace.allowance(`shape ${second % 50}`, Date.now());
    pace.spend(allowed);
    read += allowed;
    vi.advanceTimersByTime(1000);
  }
  expect(read).toBeLessThanOrEqual(5000 * 1100);

  vi.advanceTimersByTime(100_000);
  for (let n = 0; n < 20; n++) pace.judged('shape 0', true);
  expect(await pace.allowance('new', Date.now())).toBeGreaterThan(20 * (await pace.allowance('shape 0', Date.now())));
  const givesWay = (shape: string) => [true, false].map((isCrowded) => pace.givesWay(shape, Date.now(), isCrowded));
  expect([givesWay('shape 0'), givesWay('new')]).toEqual([
    [true, false],
    [false, false],
  ]);
});
