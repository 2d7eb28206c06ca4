import { Client } from '@elastic/elasticsearch';
import { Client as Client9 } from 'elasticsearch-9';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeWithPython } from '../../test-support/index.ts';
import { Engine, type RunningServer } from '../index.ts';

let server: RunningServer;
beforeAll(async () => {
  server = await new Engine().listen();
});
afterAll(() => server.close());

describe.each([
  ['8.19', Client],
  ['9.4', Client9 as unknown as typeof Client],
])('the JavaScript client %s', (version, ClientClass) => {
  const index = `tides-${version}`;
  const query = `FROM ${index} | SORT port | KEEP port, height, at | LIMIT 5`;
  const values = [
    ['Brest', 6.5, '2024-01-01T00:00:00.000Z'],
    ['Cork', 4, null],
    ['Oslo', null, null],
  ];
  let client: Client;

  beforeAll(async () => {
    client = new ClientClass({ node: server.url, compression: true });
    const properties = { port: { type: 'keyword' }, height: { type: 'double' }, at: { type: 'date' } } as const;
    await client.indices.create({ index, mappings: { properties } });
    await client.index({ index, document: { port: 'Brest', height: 6.5, at: '2024-01-01' } });
    const datasource = [{ port: 'Oslo' }, { port: 'Cork', height: 4 }, { port: 'Nowhere', height: 'high' }];
    const stats = await client.helpers.bulk({
      datasource,
      onDocument: () => ({ index: { _index: index } }),
      refreshOnCompletion: index,
    });
    expect(stats).toMatchObject({ successful: 2, failed: 1 });
  });
  afterAll(() => client.close());

  it('queries, and gets the warnings', async () => {
    expect((await client.esql.query({ query })).values).toEqual(values);
    const { warnings } = await client.esql.query({ query: 'ROW a = ?', params: [1] }, { meta: true });
    expect(warnings?.join()).toContain('No limit defined, adding default limit of [1000]');
  });

  it('reads records', async () => {
    const { records } = await client.helpers.esql({ query }).toRecords();
    expect(records[1]).toEqual({ port: 'Cork', height: 4, at: null });
  });

  it('reads Arrow as a table and as a stream', async () => {
    const table = await client.helpers.esql({ query }).toArrowTable();
    expect(table.get(0)?.toJSON()).toEqual({ port: 'Brest', height: 6.5, at: Date.UTC(2024, 0, 1) });
    const ports = [];
    for await (const batch of await client.helpers.esql({ query }).toArrowReader())
      ports.push(...(batch.getChild('port') ?? []));
    expect(ports).toEqual(['Brest', 'Cork', 'Oslo']);
  });

  it('runs an async query', async () => {
    const { id = '' } = await client.esql.asyncQuery({
      query,
      wait_for_completion_timeout: '0s',
      keep_on_completion: true,
    });
    expect(await client.esql.asyncQueryGet({ id, wait_for_completion_timeout: '30s' })).toMatchObject({
      is_running: false,
      values,
    });
    expect(await client.esql.asyncQueryStop({ id })).toMatchObject({ is_partial: false, values });
    await client.esql.asyncQueryDelete({ id });
    await expect(client.esql.asyncQueryGet({ id })).rejects.toMatchObject({ statusCode: 404 });
  });

  it('throws its own error for a bad query', async () => {
    await expect(client.esql.query({ query: `FROM ${index} | WHERE prt IS NULL` })).rejects.toMatchObject({
      name: 'ResponseError',
      message: expect.stringContaining('Unknown column [prt], did you mean [port]?'),
    });
  });
});

const SCRIPT = `
import json, sys
from elasticsearch import Elasticsearch, helpers
from elasticsearch.esql import ESQL

client = Elasticsearch(sys.argv[1], http_compress=True)
client.indices.create(index="tides", mappings={"properties": {"port": {"type": "keyword"}}})
client.index(index="tides", document={"port": "Brest", "levels": [2, 1]})
helpers.bulk(client, [{"_index": "tides", "port": "Cork", "levels": 9007199254740993}], refresh=True)
query = str(ESQL.from_("tides").sort("port").keep("port", "levels").limit(5))
submitted = client.esql.async_query(query=query, wait_for_completion_timeout="0s", keep_on_completion=True)
for result in [
    client.esql.query(query=query)["values"],
    client.esql.async_query_get(id=submitted["id"], wait_for_completion_timeout="30s")["values"],
    client.esql.query(query=query, format="arrow").body.to_pydict(),
    client.esql.query(query=query, format="csv").body,
]:
    print(json.dumps(result))
`;

describeWithPython('the Python client', (runPython) => {
  it('indexes, and queries as JSON, async, Arrow and CSV', async () => {
    const rows = '[["Brest", [1, 2]], ["Cork", 9007199254740993]]';
    expect((await runPython(SCRIPT, server.url)).trim().split('\n')).toEqual([
      rows,
      rows,
      '{"port": ["Brest", "Cork"], "levels": [[1, 2], [9007199254740993]]}',
      String.raw`"port,levels\r\nBrest,\"[1, 2]\"\r\nCork,9007199254740993\r\n"`,
    ]);
  });
});
