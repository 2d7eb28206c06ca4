import { Client } from '@elastic/elasticsearch';
import { expect, it, onTestFinished } from 'vitest';
import { describeWithPython, describeWithRealNode } from '../test-support/index.ts';
import { times } from './test-support/client.ts';
import { proxyOf, verdictOf } from './test-support/proxy.ts';

const PYTHON_SCRIPT = `
import json, sys
from elasticsearch import Elasticsearch, BadRequestError, helpers

client = Elasticsearch(sys.argv[1], http_compress=True)
index = "proxy_python"
results = [client.ping(), bool(client.indices.exists(index=index))]
results.append(helpers.bulk(client, ({"_index": index, "n": n} for n in range(120)), chunk_size=50, refresh=True)[0])
results.append(sum(1 for _ in helpers.scan(client, index=index, size=50)))
results.append(client.esql.query(query="FROM proxy_python | WHERE n < ? | STATS SUM(n)", params=[4])["values"])
results.append(client.esql.query(query="FROM proxy_python | STATS m = MAX(n)", format="csv").body)
results.append(client.esql.async_query(query="ROW a = 1", wait_for_completion_timeout="30s")["values"])
try:
    client.esql.query(query="FROM proxy_python | KEEP m")
except BadRequestError as error:
    results.append(error.error)
print(json.dumps(results))
`;

describeWithRealNode('the official clients', (node) => {
  it('JavaScript works unchanged, helpers included', async () => {
    const proxy = await proxyOf(node().url!);
    const client = new Client({ node: proxy.url, compression: true });
    onTestFinished(() => client.close());
    const index = 'proxy_javascript';
    expect(await client.indices.exists({ index })).toBe(false);
    const datasource = times(120, (n) => ({ n }));
    const onDocument = () => ({ index: { _index: index } });
    const stats = await client.helpers.bulk({ datasource, onDocument, flushBytes: 1000, refreshOnCompletion: index });
    expect(stats).toMatchObject({ successful: 120, failed: 0 });

    const scrolled = [];
    for await (const document of client.helpers.scrollDocuments({ index, size: 50 })) scrolled.push(document);
    expect(scrolled).toHaveLength(120);
    const { records } = await client.helpers.esql({ query: `FROM ${index} | SORT n | LIMIT 2` }).toRecords();
    expect(records).toEqual([{ n: 0 }, { n: 1 }]);
    const { warnings } = await client.esql.query({ query: 'ROW a = 1 / 0' }, { meta: true });
    expect(warnings?.join()).toContain('/ by zero');
    await expect(client.esql.query({ query: `FROM ${index} | KEEP m` })).rejects.toThrow('Unknown column [m]');
    expect((await proxy.records()).map(verdictOf)).toEqual(['match', 'match', 'match']);
  });

  describeWithPython('Python', (runPython) => {
    it('works unchanged, helpers included', async () => {
      const proxy = await proxyOf(node().url!);
      const results = JSON.parse(await runPython(PYTHON_SCRIPT, proxy.url));
      expect(results).toEqual([true, false, 120, 120, [[6]], 'm\r\n119\r\n', [[1]], 'verification_exception']);
      expect((await proxy.records()).map(verdictOf)).toEqual(['match', 'match', 'match', 'match']);
    });
  });
});
