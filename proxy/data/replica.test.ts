import { expect, it } from 'vitest';
import { describeWithRealNode } from '../../test-support/index.ts';
import { clientOf, mappingOf, ndjson, times } from '../test-support/client.ts';
import { proxyOf, verdictOf } from '../test-support/proxy.ts';
import { altering } from '../test-support/servers.ts';

describeWithRealNode("the engine's copy of the data", (node) => {
  const direct = () => clientOf(node().url!);

  it('has writes as the primary acknowledged them, without reading any back', async () => {
    const primary = await altering(node().url!, () => {});
    const proxy = await proxyOf(primary.url);
    const lines = [
      [{ index: {} }, { n: 1, seen: '2024-01-02' }],
      [{ index: { _id: 'a' } }, { n: 2.9, word: 'two' }],
      [{ index: { _id: 'bad' } }, { n: 'not a number' }],
      [{ create: { _id: 'a' } }, { n: 3 }],
      [{ index: { _id: 'b' } }, { n: 4 }],
      [{ update: { _id: 'a' } }, { doc: { word: 'deux' } }],
      [{ delete: { _id: 'b' } }],
    ];
    await proxy.ok('POST', '/proxy_mirrored/_bulk', ndjson(lines.flat()));
    await proxy.ok('POST', '/proxy_mirrored/_doc', '{\n"n": 5\n}');
    await proxy.ok('PUT', '/proxy_mirrored/_doc/c', { n: 6 });
    await proxy.ok('POST', '/proxy_mirrored/_update/c?refresh', { doc: { flag: true } });
    expect((await proxy.query('FROM proxy_mirrored METADATA _id, _version')).json.values).toHaveLength(4);
    expect(verdictOf(await proxy.last())).toBe('match');
    expect(primary.seen.filter(({ url }) => /_pit|_search/.test(url!))).toEqual([]);

    await proxy.ok('DELETE', '/proxy_mirrored');
    expect(await proxy.verdict('FROM proxy_mirrored')).toBe('match');
  });

  it('does not show what the primary has not refreshed', async () => {
    const proxy = await proxyOf(node().url!);
    await proxy.load('proxy_unrefreshed', [{ _id: 'a', n: 1 }], mappingOf({ n: 'long' }, { refresh_interval: -1 }));
    await proxy.ok('PUT', '/proxy_unrefreshed/_doc/a', { n: 2 });
    await proxy.ok('PUT', '/proxy_unrefreshed/_doc/b', { n: 3 });
    const queries = ['FROM proxy_unrefreshed', 'FROM proxy_unrefreshed METADATA _version'];
    for (const query of queries) expect(await proxy.verdict(query)).toBe('match');
    await proxy.ok('POST', '/proxy_unrefreshed/_refresh');
    for (const query of queries) expect(await proxy.verdict(query)).toBe('match');
  });

  it('is made on demand, and follows changes behind the back of the proxy', async () => {
    await direct().load(
      'proxy_old',
      times(700, (n) => ({ _id: `${n}`, n })),
      mappingOf({ n: 'long' }, { number_of_shards: 2 }),
    );
    const proxy = await proxyOf(node().url!);
    const changes = [
      () => undefined,
      () => direct().ok('PUT', '/proxy_old/_doc/5?refresh', { n: -5 }),
      () => direct().ok('DELETE', '/proxy_old/_doc/650?refresh'),
      () => direct().load('proxy_old', [{ n: 1, fresh: 'field' }]),
      () => direct().load('proxy_old_too', [{ n: 'conflict' }]),
      () => direct().ok('DELETE', '/proxy_old_too'),
      () =>
        direct()
          .ok('DELETE', '/proxy_old')
          .then(() => direct().load('proxy_old', [{ n: 0.5 }])),
    ];
    for (const change of changes) {
      await change();
      expect(await proxy.verdict('FROM proxy_old*'), String(change)).toBe('match');
    }
  });

  it('covers aliases, data streams and lookup indices', async () => {
    const client = direct();
    await client.load('proxy_base', [{ n: 1 }, { n: 2 }], { aliases: { proxy_even: { filter: { term: { n: 2 } } } } });
    await client.load('proxy_names', [{ n: 2, name: 'two' }], { settings: { 'index.mode': 'lookup' } });
    await client.ok('PUT', '/_index_template/proxy_stream', { index_patterns: ['proxy_stream'], data_stream: {} });
    await client.load('proxy_stream', [{ '@timestamp': '2024-01-01', n: 1 }]);
    const proxy = await proxyOf(node().url!);
    expect(await proxy.verdict('FROM proxy_even | LOOKUP JOIN proxy_names ON n')).toBe('match');
    expect(await proxy.verdict('FROM proxy_stream METADATA _index')).toBe('match');
    await proxy.ok('POST', '/proxy_stream/_rollover');
    await proxy.load('proxy_stream', [{ '@timestamp': '2024-01-02', n: 2 }]);
    expect(await proxy.verdict('FROM proxy_str* METADATA _index')).toBe('match');
    expect((await proxy.records()).map(({ status }) => status)).toEqual([200, 200, 200]);
  });

  it('has only the fields that a query reads where the whole is too large, and is refused where it could not be faithful', async () => {
    const client = direct();
    await client.load(
      'proxy_large',
      times(500, (n) => ({ n, text: 'x'.repeat(200) })),
    );
    await client.load('proxy_sourceless', [{ n: 1 }], { mappings: { _source: { enabled: false } } });
    await client.load('proxy_late', [{ n: 1 }], { mappings: { dynamic: false } });
    await client.ok('PUT', '/proxy_late/_mapping', mappingOf({ n: 'long' }).mappings);
    const proxy = await proxyOf(node().url!, { limits: { copyBytes: 100_000 } });
    for (const query of ['FROM proxy_large | STATS SUM(n)', 'FROM proxy_sourceless']) {
      await proxy.query(query);
      expect(await proxy.last()).toMatchObject({ verdict: 'match', basis: 'whole' });
    }
    expect(await proxy.verdict('FROM proxy_late')).toBe(
      'skipped: documents in [proxy_late] are older than the mapping of [n]',
    );
  });

  it('is not fooled by a deletion and an insertion whose sequence numbers cancel', async () => {
    const client = direct();
    await client.ok('PUT', '/proxy_cancel', mappingOf({ n: 'long' }, { number_of_shards: 2 }));
    const shards = await Promise.all(times(8, (n) => client.ok('GET', `/proxy_cancel/_search_shards?routing=${n}`)));
    const [first, second] = [0, 1].map((shard) => shards.findIndex((it) => it.shards[0][0].shard === shard));
    await client.ok('PUT', `/proxy_cancel/_doc/${first}?refresh`, { n: 1 });
    const proxy = await proxyOf(node().url!);
    expect(await proxy.verdict('FROM proxy_cancel')).toBe('match');
    await client.ok('DELETE', `/proxy_cancel/_doc/${first}`);
    expect(await client.ok('PUT', `/proxy_cancel/_doc/${second}`, { n: 2 })).toMatchObject({ _seq_no: 0 });
    await client.ok('POST', '/proxy_cancel/_refresh');
    expect(await proxy.verdict('FROM proxy_cancel')).not.toMatch(/^mismatch/);
    expect(await proxy.verdict('FROM proxy_cancel')).toBe('match');
  });

  it('never turns a race with writers into a mismatch', async () => {
    const proxy = await proxyOf(node().url!);
    await proxy.load(
      'proxy_race',
      [{ n: 0 }],
      mappingOf({ n: 'long' }, { number_of_shards: 2, refresh_interval: '50ms' }),
    );
    let isDone = false;
    const writers = [proxy, direct()].map(async (client) => {
      for (let n = 0; !isDone; n++) {
        await client.call(
          n % 5 === 4 ? 'DELETE' : 'PUT',
          `/proxy_race/_doc/${n % 23}`,
          n % 5 === 4 ? undefined : { n },
        );
      }
    });
    for (let n = 0; n < 15; n++) await proxy.query('FROM proxy_race | STATS COUNT(*), SUM(n)');
    isDone = true;
    await Promise.all(writers);
    await proxy.ok('POST', '/proxy_race/_refresh');
    expect(await proxy.verdict('FROM proxy_race | STATS COUNT(*), SUM(n)')).toBe('match');
    expect(proxy.summary().mismatch).toBe(0);
  });
});
