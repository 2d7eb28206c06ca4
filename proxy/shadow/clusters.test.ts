// The mocks behave as Elastic's documents say of clusters that cannot run here: 9.x, Serverless, and with security.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeWithRealNode } from '../../test-support/index.ts';
import { clientOf, mappingOf } from '../test-support/client.ts';
import { fronting, refusal, withIndices, type Call, type Result } from '../test-support/front.ts';
import { proxyOf, verdictOf } from '../test-support/proxy.ts';
import { altering, serveEngine } from '../test-support/servers.ts';

const FORBIDDEN = refusal(403, 'security_exception', 'action is unauthorized');
const dropRow = ({ json }: { json: { values: unknown[] } }) => void json.values.pop();

it("takes Kibana's time_zone and project_routing", async () => {
  const routings: unknown[] = [];
  const engine = await serveEngine({ dialect: '9' });
  await clientOf(engine).load('days', [{ at: '2024-05-01T23:30:00Z' }]);
  const primary = await fronting(engine, (call, pass) => {
    if (call.path === '/_query') routings.push(call.body.project_routing);
    delete call.body?.project_routing;
    return pass();
  });
  const query = 'FROM days | EVAL day = DATE_TRUNC(1 day, at)';
  for (const [url, verdict] of [
    [primary, 'match'],
    [(await altering(primary, dropRow)).url, 'mismatch: rows'],
  ]) {
    const proxy = await proxyOf(url);
    for (const time_zone of ['UTC', 'Asia/Tokyo']) {
      await proxy.ok('POST', '/_query', { query, time_zone, project_routing: '_alias:_origin' });
      expect(verdictOf(await proxy.last())).toBe(verdict);
    }
  }
  expect(new Set(routings)).toEqual(new Set(['_alias:_origin']));
});

it('tells the version of a primary that refuses GET /', async () => {
  const primary = await fronting(await serveEngine({ dialect: '9' }), ({ path }, pass) =>
    path === '/' ? FORBIDDEN : pass(),
  );
  const proxy = await proxyOf(primary);
  await proxy.query('ROW a = CONTAINS("ab", "a")');
  expect(await proxy.last()).toMatchObject({ verdict: 'match', status: 200, primary: { version: '9.5.0' } });
});

it.each([
  ['FROM recent', false, 'unsupported: the view [recent] is not copied'],
  ['FROM re*', false, 'unsupported: the view [recent] is not copied'],
  ['FROM re*', true, 'skipped: the answers differ, but without read_view_metadata [re*] may name a view'],
])('raises no alarm over a view: %s', async (query, isHidden, verdict) => {
  const engine = await serveEngine({ dialect: '9' });
  for (const index of ['base', 'real']) await clientOf(engine).load(index, [{ n: 1 }]);
  const primary = await fronting(engine, (call, pass) => {
    const views = { status: 200, json: { views: [{ name: 'recent', query: 'FROM base' }] } };
    if (call.path === '/_query/view') return isHidden ? FORBIDDEN : views;
    if (call.path === '/_query') call.body.query = call.body.query.replace('recent', 'base').replace('re*', 're*,base');
    return pass();
  });
  expect(await (await proxyOf(primary)).verdict(query)).toBe(verdict);
});

describeWithRealNode('a primary', (node) => {
  const direct = () => clientOf(node().url!);
  /** The verdicts on a query as the primary answers it, and with a row dropped. */
  const verdicts = async (primary: string, query: string) => [
    await (await proxyOf(primary)).verdict(query),
    await (await proxyOf((await altering(primary, dropRow)).url)).verdict(query),
  ];
  const asVersion = (version: object, handle: (call: Call, pass: () => Promise<Result>) => Result | Promise<Result>) =>
    fronting(node().url!, (call, pass) =>
      call.path === '/' ? { status: 200, json: { version } } : handle(call, pass),
    );

  it('is followed on Serverless, which shows no uuid, through an index made anew', async () => {
    const primary = await asVersion({ number: '8.11.0', build_flavor: 'serverless' }, async ({ path }, pass) => {
      if (/_stats|_cluster/.test(path)) return refusal(410, 'api_not_available_exception', 'not in serverless mode');
      if (path === '/_query/view') return { status: 200, json: { views: [] } };
      return withIndices(await pass(), (index) => (index.settings = {}));
    });
    const [proxy, faulty] = [await proxyOf(primary), await proxyOf((await altering(primary, dropRow)).url)];
    for (const n of [1, 2]) {
      await direct().call('DELETE', '/proxy_anew');
      await direct().load('proxy_anew', [{ _id: 'a', n }]);
      expect(await proxy.verdict('FROM proxy_anew')).toBe('match');
    }
    await direct().load('proxy_anew_too', [{ _id: 'a', n: 3 }]);
    await faulty.query('FROM proxy_anew*');
    expect(await faulty.last()).toMatchObject({
      primary: { version: '9.5.0' },
      data: [
        { name: 'proxy_anew', documents: [{ source: '{"n":2}' }] },
        { name: 'proxy_anew_too', documents: [{ source: '{"n":3}' }] },
      ],
    });
  });

  it('is asked for the vectors that 9.2 leaves out of _source', async () => {
    const mappings = { properties: { v: { type: 'dense_vector', dims: 2, similarity: 'l2_norm' } } };
    const engine = await serveEngine({ dialect: '9.2' });
    await clientOf(engine).load('vectors', [{ v: [1, 2] }], { mappings });
    const primary = await fronting(engine, async (call, pass) => {
      const isAsked = call.body?._source?.exclude_vectors === false;
      delete call.body?._source?.exclude_vectors;
      const result = await pass();
      for (const hit of isAsked ? [] : (result.json.hits?.hits ?? [])) delete hit._source.v;
      return result;
    });
    expect(await verdicts(primary, 'FROM vectors')).toEqual(['match', 'mismatch: rows']);
  });

  it('has its time series compared, with index.dimensions and without sequence numbers', async () => {
    const properties = {
      '@timestamp': { type: 'date' },
      host: { type: 'keyword', time_series_dimension: true },
      n: { type: 'long' },
    };
    const points = [1, 2, 3].map((n) => ({ '@timestamp': `2024-01-0${n}`, host: `h${n % 2}`, n }));
    await direct().load('proxy_series', points, {
      settings: { mode: 'time_series', routing_path: ['host'] },
      mappings: { properties },
    });
    for (const isNumbered of [true, false]) {
      const primary = await fronting(node().url!, async ({ body }, pass) => {
        if (!isNumbered && JSON.stringify(body ?? '').includes('seq_no'))
          return refusal(400, 'illegal_argument_exception', 'disabled');
        return withIndices(await pass(), ({ settings }) => {
          delete settings['index.routing_path'];
          Object.assign(settings, { 'index.dimensions': ['host'], 'index.disable_sequence_numbers': `${!isNumbered}` });
        });
      });
      expect(await verdicts(primary, 'FROM proxy_series | STATS SUM(n) BY host')).toEqual(['match', 'mismatch: rows']);
    }
  });

  it('has logsdb and filtered _source compared, as far as the fields can be had', async () => {
    const { mappings } = mappingOf({ '@timestamp': 'date', n: 'long', k: 'keyword', f: 'float', t: 'text' });
    const documents = [{ '@timestamp': '2024-01-01T10:00:00.123Z', n: [3, 1], k: ['b', 'a'], f: 0.1, t: 'some words' }];
    await direct().load('proxy_logsdb', documents, { settings: { mode: 'logsdb' }, mappings });
    await direct().load('proxy_filtered', documents, { mappings: { ...mappings, _source: { includes: ['k'] } } });
    for (const query of ['FROM proxy_logsdb', 'FROM proxy_filtered | DROP t']) {
      expect(await verdicts(node().url!, query), query).toEqual(['match', 'mismatch: rows']);
    }
    expect(await (await proxyOf(node().url!)).verdict('FROM proxy_filtered | WHERE t : "words"')).toBe(
      'skipped: the answers differ, but _source does not keep the field [t]',
    );
  });

  it('is asked again only as the client, whatever the credentials of the proxy', async () => {
    const { mappings } = mappingOf({ team: 'keyword', note: 'keyword', pay: 'keyword' });
    const rows = [
      { team: 'a', note: 'plain', pay: 'secret-pay' },
      { team: 'b', note: 'secret-note', pay: 'secret-pay' },
    ];
    await direct().load('proxy_all', rows, { mappings });
    // What document- and field-level security leave of it.
    await direct().load('proxy_own', [{ team: 'a', note: 'plain' }], mappingOf({ team: 'keyword', note: 'keyword' }));
    const secured = await fronting(node().url!, async (call, pass) => {
      const { authorization, 'es-security-runas-user': runAs, 'es-client-authentication': secret } = call.headers;
      if (authorization === 'Bearer jwt' && secret !== 'SharedSecret s')
        return refusal(401, 'security_exception', 'no');
      const isAdmin = authorization === `Basic ${btoa('admin:pw')}` && runAs === undefined;
      if (authorization === 'ApiKey reader' && /^\/$|flat_settings|_stats|_cluster/.test(call.path)) return FORBIDDEN;
      const real = isAdmin ? 'proxy_all' : 'proxy_own';
      call.path = call.path.replace('staff', real);
      if (typeof call.body?.query === 'string') call.body.query = call.body.query.replace('staff', real);
      const result = await pass();
      const renamed = JSON.stringify(result.json, (_, value) =>
        value?.constructor?.name === 'JsonNumber' ? Number(value) : value,
      );
      return { ...result, json: JSON.parse(renamed.replaceAll(real, 'staff')) };
    });
    const admin = { authorization: `Basic ${btoa('admin:pw')}` };
    const clients = [
      { ...admin, 'es-security-runas-user': 'ann' },
      { authorization: 'Bearer jwt', 'es-client-authentication': 'SharedSecret s' },
      { authorization: 'ApiKey reader' },
      {},
    ];
    const faulty = await altering(secured, ({ json }) => void (json.values[0][0] = 'wrong'));
    for (const copyBytes of [undefined, 199]) {
      const [sound, proxy] = await Promise.all(
        [secured, faulty.url].map((url) => proxyOf(url.replace('//', '//admin:pw@'), { limits: { copyBytes } })),
      );
      for (const headers of clients) {
        await clientOf(sound.url, admin).query('FROM staff | KEEP team');
        for (const { url } of [sound, proxy]) await clientOf(url, headers).query('FROM staff | SORT team');
        expect([verdictOf(await sound.last()), verdictOf(await proxy.last())], JSON.stringify(headers)).toEqual([
          'match',
          'mismatch: value',
        ]);
      }
      expect([sound, proxy].map(({ journal }) => readFileSync(journal, 'utf8')).join()).not.toContain('secret-');
    }

    const peer = await fronting(node().url!, (call, pass) => {
      call.path = call.path.replace('staff', 'proxy_all');
      if (typeof call.body?.query === 'string') call.body.query = call.body.query.replace('staff', 'proxy_all');
      return pass();
    });
    const proxy = await proxyOf(secured, { shadow: peer });
    await clientOf(proxy.url, clients[0]).query('FROM staff');
    expect((await proxy.last()).verdict).toBe('skipped');
    expect(readFileSync(proxy.journal, 'utf8')).not.toContain('secret-');
  });

  it('is not blamed for rejecting the way in which a query was sent', async () => {
    const proxy = await proxyOf(node().url!);
    const query = 'ROW a = 1';
    await clientOf(proxy.url, { 'content-type': 'text/plain' }).query(query);
    for (const parameters of ['?nonsense=1', '?format=csv&delimiter=ab']) await proxy.query(query, parameters);
    for (const option of [{ columnar: 'maybe' }, { time_zone: 'UTC' }, { project_routing: '_alias:*' }]) {
      await proxy.call('POST', '/_query', { query, ...option });
    }
    const reasons = (await proxy.records()).map(verdictOf);
    expect(reasons).toEqual(
      Array(6).fill(expect.stringMatching(/^skipped: the primary rejected the request before it ran/)),
    );
    expect(reasons[1]).toContain('unrecognized parameter: [nonsense]');
  });
});
