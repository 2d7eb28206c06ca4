import { buffer } from 'node:stream/consumers';
import { Client } from '@elastic/elasticsearch';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { describeWithRealNode, runCli } from '../../test-support/index.ts';
import { clientOf, mappingOf, times } from '../test-support/client.ts';
import { proxyOf, verdictOf } from '../test-support/proxy.ts';
import { altering, send, serve, serveEngine, type Reply } from '../test-support/servers.ts';

const QUERY = 'FROM proxy_birds | EVAL rank = TO_INTEGER(code) | KEEP name, colours, rank | SORT name | LIMIT 10';

const ALTERATIONS: [what: string, kind: string, alter: (reply: Reply) => unknown][] = [
  ['a column name', 'columns', ({ json }) => (json.columns[0].name = 'title')],
  ['a type', 'types', ({ json }) => (json.columns[2].type = 'long')],
  ['a warning', 'warnings', ({ warnings }) => (warnings[0] = warnings[0].replace('failed', 'went well'))],
  ['a null', 'null', ({ json }) => (json.values[1][2] = 0)],
  ['the order of a multivalue', 'multivalue', ({ json }) => json.values[0][1].reverse()],
  ['the count of a multivalue', 'multivalue', ({ json }) => json.values[0][1].pop()],
  ['a value', 'value', ({ json }) => json.values[0][2]++],
  ['the order of the rows', 'order', ({ json }) => json.values.reverse()],
];

describeWithRealNode('the verdict on a query', (node) => {
  beforeAll(async () => {
    const birds = [
      { name: 'jay', colours: ['blue', 'brown', 'white'], code: '7', seen: '2024-05-01', span: 0.55, count: 3 },
      { name: 'kite', colours: 'red', code: 'x' },
      { name: 'wren "the\tsmall", 鳥', colours: ['a, b', 'c'], code: '', span: 1e-7, count: '9007199254740993' },
    ];
    const types = { name: 'keyword', colours: 'keyword', code: 'keyword', seen: 'date', span: 'double', count: 'long' };
    await clientOf(node().url!).load('proxy_birds', birds, mappingOf({ ...types, unused: 'ip' }));
  });

  it('is a match for the engine, and a mismatch of the right kind for each thing that a shadow alters', async () => {
    let alter: (reply: Reply) => unknown = () => {};
    const shadow = await altering(node().url!, (reply) => void alter(reply));
    const proxies = await Promise.all([proxyOf(node().url!), proxyOf(node().url!, { shadow: shadow.url })]);
    const verdictThrough = async (proxy: (typeof proxies)[number]) => {
      const client = new Client({ node: proxy.url });
      onTestFinished(() => client.close());
      const { values } = await client.esql.query({ query: QUERY });
      expect(values.slice(0, 2)).toEqual([
        ['jay', ['blue', 'brown', 'white'], 7],
        ['kite', 'red', null],
      ]);
      return verdictOf(await proxy.last());
    };
    for (const proxy of proxies) expect(await verdictThrough(proxy)).toBe('match');
    for (const [what, kind, alteration] of ALTERATIONS) {
      alter = alteration;
      expect(await verdictThrough(proxies[1]), what).toBe(`mismatch: ${kind}`);
    }
    expect((await proxies[1].last()).reason).toBe('the engine, on the same data, agrees with the primary');
  });

  it('is reached for every format that can be read', async () => {
    const shadow = await altering(node().url!, ({ json }) => void json.values.pop());
    const [proxy, faulty] = await Promise.all([proxyOf(node().url!), proxyOf(node().url!, { shadow: shadow.url })]);
    const query = 'FROM proxy_birds | EVAL n = code::integer, big = span * 1e300, p = "POINT (1 2)"::geo_point';
    const formats = ['json', 'csv', 'csv&delimiter=%3B', 'tsv', 'txt'].flatMap((it) => [it, `${it}&drop_null_columns`]);
    for (const format of formats) {
      expect(await proxy.verdict(query, `?format=${format}`), format).toBe('match');
      expect(await proxy.verdict('ROW a = b', `?format=${format}`), format).toBe('match');
    }
    for (const format of ['csv', 'tsv', 'txt']) {
      expect(await faulty.verdict('ROW a = 1', `?format=${format}`), format).toBe('mismatch: rows');
    }
    await proxy.ok('POST', '/_query', { query, columnar: true });
    await clientOf(proxy.url, { accept: 'text/csv; header=absent' }).query(query);
    await clientOf(proxy.url, { 'accept-encoding': 'gzip' }).query(query);
    expect((await proxy.records()).slice(-3).map(verdictOf)).toEqual(['match', 'match', 'match']);

    for (const format of ['yaml', 'cbor', 'smile']) {
      expect(await proxy.verdict(query, `?format=${format}`)).toBe(
        `skipped: the response format ${format} cannot be read`,
      );
    }
    expect(await proxy.verdict(query, '?filter_path=values')).toMatch(/^skipped: filter_path/);
  });

  it('waits for the end of an async query', async () => {
    const proxy = await proxyOf(node().url!);
    const submit = async () => {
      const body = { query: QUERY, wait_for_completion_timeout: '1nanos', keep_on_completion: true };
      for (;;) {
        const before = (await proxy.records()).length;
        const { id, is_running: isRunning } = await proxy.ok('POST', '/_query/async', body);
        if (isRunning) return { id, since: async () => (await proxy.records()).slice(before).map(verdictOf) };
      }
    };
    for (const format of ['json', 'csv']) {
      const { id, since } = await submit();
      expect(await since()).toEqual([]);
      for (let n = 0; n < 2; n++)
        await proxy.ok('GET', `/_query/async/${id}?wait_for_completion_timeout=30s&format=${format}`);
      expect(await since()).toEqual(['match']);
    }
    const deleted = await submit();
    await proxy.ok('DELETE', `/_query/async/${deleted.id}`);
    expect(await deleted.since()).toEqual(['skipped: the client stopped or deleted the async query']);
    const forgotten = await submit();
    await proxy.close();
    expect(await forgotten.since()).toEqual(['skipped: the result of the async query was never fetched']);
  });

  it('is `known` where Elasticsearch is known to be wrong', async () => {
    const proxy = await proxyOf(node().url!);
    expect(await proxy.verdict('FROM proxy_birds | STATS BY name | DROP name')).toBe('known: rows');
  });

  it('is `known` where two clusters are both known to be wrong', async () => {
    await clientOf(node().url!).load('proxy_huge', [{ n: ['9223372036854775807', 1] }], mappingOf({ n: 'long' }));
    // The node gives this on several shards, but not every time: often it fails as a whole.
    const failures = [{ reason: { type: 'arithmetic_exception', reason: 'long overflow' } }];
    const columns = [{ name: 'SUM(n)', type: 'long' }];
    const json = { is_partial: true, columns, values: [[null]], _clusters: { details: { '(local)': { failures } } } };
    const { url } = await altering(node().url!, (reply) => void Object.assign(reply, { status: 200, json }));
    const proxy = await proxyOf(url, { shadow: url });
    await proxy.query('FROM proxy_huge | STATS SUM(n)');
    expect(await proxy.last()).toMatchObject({ verdict: 'known', divergence: 'long-overflow' });
  });
});

it('checks the last row before a LIMIT between two clusters, in the proxy and in diff', async () => {
  const url = await serveEngine();
  const rows = [1, 2].map((id) => ({ id, name: 'a' }));
  await clientOf(url).load('t', rows, mappingOf({ id: 'integer', name: 'keyword' }));
  const shadow = await altering(url, ({ json }) => void (json.values?.length === 1 && (json.values[0][1] = null)));
  const query = 'FROM t | SORT id | LIMIT 1';
  expect(await (await proxyOf(url, { shadow: shadow.url })).verdict(query)).toMatch(/^mismatch: null/);
  const { stdout } = await runCli(['diff', '--query', query, '--primary', url, '--shadow', shadow.url]);
  expect(stdout).toMatch(/the shadow no longer gives \[1, null\][^]*0 passed, 1 failed/);
});

it('takes a difference that does not come again for noise', async () => {
  let count = 0;
  const primary = await altering(await serveEngine(), ({ json }) => void (count++ === 0 && json.values.pop()));
  const proxy = await proxyOf(primary.url);
  expect(await proxy.verdict('ROW a = 1')).toBe('skipped: the answers differed once, and agreed when asked again');
  expect(count).toBe(2);
});

it('asks again if the primary closes a connection under a request of its own', async () => {
  const engine = await serveEngine();
  await clientOf(engine).load('notes', [{ n: 1 }]);
  let count = 0;
  const primary = await serve(async (request, response) => {
    if (request.url!.startsWith('/notes') && count++ === 0) return void request.socket.destroy();
    const { method, headers } = request;
    const answer = await send(engine + request.url, { method, headers, body: await buffer(request) });
    response.writeHead(answer.status, answer.rawHeaders).end(answer.body);
  });
  expect(await (await proxyOf(primary)).verdict('FROM notes')).toBe('match');
});

it('reports a partial answer, also if it does not come again', async () => {
  let count = 0;
  const primary = await altering(await serveEngine(), ({ json }) => void (json.is_partial = count++ === 0));
  expect(await (await proxyOf(primary.url)).verdict('ROW a = 1')).toBe('mismatch: partial');
});

it('compares the share of the queries that --sample names', async () => {
  const primary = await serveEngine();
  const [none, half] = await Promise.all([0, 0.5].map((sample) => proxyOf(primary, { sample })));
  await Promise.all(times(200, () => Promise.all([none.query('ROW a = 1'), half.query('ROW a = 1')])));
  expect(await none.records()).toEqual([]);
  // Seven standard deviations.
  expect(Math.abs((await half.records()).length - 100)).toBeLessThan(50);
});

it("speaks the dialect of the primary's release", async () => {
  const query = 'ROW a = CONTAINS("ab", "a")';
  for (const [dialect, status] of [
    ['8.19', 400],
    ['9', 200],
  ] as const) {
    const proxy = await proxyOf(await serveEngine({ dialect }));
    await proxy.query(query);
    expect(await proxy.last()).toMatchObject({ verdict: 'match', status });
  }
});
