import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWithOwnNode, describeWithRealNode, runCli, temporaryFolder } from '../../test-support/index.ts';
import { clientOf, mappingOf, times } from '../test-support/client.ts';
import { proxyOf } from '../test-support/proxy.ts';
import { serve, serveEngine } from '../test-support/servers.ts';

const LOOSE_QUERIES = [
  '| LIMIT 7',
  '| SORT shop | LIMIT 7',
  '| SORT shop | KEEP n | LIMIT 7',
  '| LIMIT 7 | STATS SUM(n)',
  '| STATS VALUES(n) BY shop',
  '| STATS v = VALUES(n) | EVAL MV_FIRST(v)',
  '| STATS SUM(price), AVG(price), STD_DEV(price), MEDIAN(price) BY shop',
  '| STATS total = SUM(price) BY shop | SORT total | LIMIT 2',
  '| EVAL now = NOW() | SORT n | LIMIT 3',
  '| WHERE NOW() > "2020-01-01"::date | STATS COUNT(*)',
  'METADATA _id, _index | SORT n, _id | LIMIT 3',
].map((rest) => `FROM proxy_sales ${rest}`);

describeWithRealNode('two clusters', (primary) => {
  describeWithOwnNode('of one release', '8.19.21', (shadow) => {
    it('never mismatch on what a query leaves free, also while another client writes', async () => {
      const definition = (shards: number) =>
        mappingOf(
          { n: 'long', shop: 'keyword', price: 'double' },
          { number_of_shards: shards, refresh_interval: '100ms' },
        );
      await clientOf(primary().url!).ok('PUT', '/proxy_sales', definition(1));
      await clientOf(shadow().url!).ok('PUT', '/proxy_sales', definition(3));
      const proxy = await proxyOf(primary().url!, { shadow: shadow().url, mirrorWrites: true });
      const sale = (n: number) => ({ n, shop: `s${n % 4}`, price: 0.1 * n + 1e7 / (n + 1) });
      await proxy.load('proxy_sales', times(300, sale));
      for (const query of LOOSE_QUERIES) expect(await proxy.verdict(query), query).toMatch(/^(match|undetermined)/);

      let isDone = false;
      const writer = (async () => {
        for (let n = 300; !isDone; n++) await proxy.ok('POST', '/proxy_sales/_doc', sale(n));
      })();
      for (const query of LOOSE_QUERIES) await proxy.query(query);
      isDone = true;
      await writer;
      await proxy.ok('POST', '/proxy_sales/_refresh');
      expect(await proxy.verdict('FROM proxy_sales METADATA _id | STATS COUNT(*), MAX(_id), SUM(price)')).toBe('match');
      expect((await proxy.records()).filter(({ verdict }) => verdict === 'mismatch')).toEqual([]);
    });
  });
});

describeWithOwnNode('Elasticsearch 8.16.0', '8.16.0', (node) => {
  it('is caught losing groups past 65,536, on an index that was there before the proxy', async () => {
    const documents = times(140_000, (n) => ({ a: `k${n >> 1}`, b: `v${n % 3}` }));
    await clientOf(node().url!).load('wide', documents, mappingOf({ a: 'keyword', b: 'keyword' }));
    const proxy = await proxyOf(node().url!);
    const query = 'FROM wide | STATS c = COUNT(*) BY a, b | STATS c = COUNT(*) BY a | STATS COUNT(*)';
    expect((await proxy.query(query)).json.values).toEqual([[65536]]);
    expect(await proxy.last()).toMatchObject({
      verdict: 'mismatch',
      differences: [{ message: expect.stringMatching(/65536.*70000/) }],
    });

    const out = join(temporaryFolder(), 'specs');
    await runCli(['export', proxy.journal, '--out', out, '--expect', 'shadow']);
    expect((await runCli(['run', out])).stdout).toContain('1 passed, 0 failed, 0 skipped');
  }, 180_000);
});

async function twoServers() {
  const urls = await Promise.all([serveEngine(), serveEngine()]);
  return { urls, primary: clientOf(urls[0]), shadow: clientOf(urls[1]) };
}

it('sends no write to a cluster without --mirror-writes', async () => {
  const { urls, shadow } = await twoServers();
  const proxy = await proxyOf(urls[0], { shadow: urls[1] });
  await proxy.load('notes', [{ n: 1 }], {});
  expect(await proxy.verdict('FROM notes')).toBe('skipped: the shadow lacks [notes]');
  expect(await shadow.ok('GET', '/*')).toEqual({});
});

it('deletes only those indices of a cluster that it created', async () => {
  const { urls, primary, shadow } = await twoServers();
  for (const side of [primary, shadow]) await side.load('theirs', [{ n: 1 }]);
  const proxy = await proxyOf(urls[0], { shadow: urls[1], mirrorWrites: true });
  for (const index of ['ours', 'theirs']) await proxy.load(index, [{ n: 2 }]);
  await proxy.ok('DELETE', '/ours,theirs');
  await proxy.idle();
  expect(Object.keys(await shadow.ok('GET', '/*'))).toEqual(['theirs']);
  expect(proxy.warnings.join()).toContain('[theirs] stays on the shadow');
});

it.each([
  ['mismatch: value', 0],
  ['skipped: the answers differ, but the data was changing', 1],
])('goes by the answers alone where a cluster does not show its indices: %s', async (verdict, growth) => {
  const { urls, primary } = await twoServers();
  await primary.load('notes', [{ n: 1 }]);
  let count = 2;
  const shadow = await serve(({ url }, response) => {
    const answer = { columns: [{ name: 'c', type: 'long' }], values: [[(count += growth)]] };
    response.writeHead(url === '/_query' ? 200 : 403).end(JSON.stringify(answer));
  });
  const proxy = await proxyOf(urls[0], { shadow });
  expect(await proxy.verdict('FROM notes | STATS c = COUNT(*) | LIMIT 1')).toBe(verdict);
  expect(proxy.warnings).toContain('the shadow does not show its indices, so its data is taken on trust');
});

it.each([
  ['hold different numbers of documents in [notes]', [{ n: 1 }, { n: 1 }]],
  ['hold different documents in [notes]', [{ n: 2 }]],
  ['map fields differently [n: long, n: float]', [{ n: 1.5 }]],
])('skips a difference where the two sides %s', async (reason, documents) => {
  const { urls, primary, shadow } = await twoServers();
  await Promise.all([primary.load('notes', [{ n: 1 }]), shadow.load('notes', documents)]);
  expect(await (await proxyOf(urls[0], { shadow: urls[1] })).verdict('FROM notes')).toBe(
    `skipped: the two sides ${reason}`,
  );
});
