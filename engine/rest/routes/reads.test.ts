import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeWithRealNode } from '../../../test-support/index.ts';
import { bodyText, Engine, parseJson, stringifyJson } from '../../index.ts';

const INDEX = '/app_reads';
const TYPES = {
  k: 'keyword',
  n: 'long',
  i: 'integer',
  f: 'float',
  x: 'double',
  d: 'date',
  t: 'date_nanos',
  b: 'boolean',
  ip: 'ip',
  v: 'version',
};
const DOCUMENTS = [
  {
    k: 'b',
    n: 9007199254740993n,
    i: 2,
    f: 0.1,
    x: 0.1,
    d: '2020-01-02',
    t: '2020-01-02T00:00:00.000000002Z',
    b: true,
    ip: '10.0.0.10',
    v: '1.10.0',
  },
  {
    k: ['c', 'a'],
    n: 9007199254740992n,
    i: -1,
    f: 0.7,
    x: -2,
    d: '2020-01-01',
    t: '2020-01-02T00:00:00.000000001Z',
    b: false,
    ip: '10.0.0.9',
    v: '1.9.0',
  },
  {},
  { k: 'b', n: 1, i: 2, f: 0.1, b: true },
  {},
];
const lines = (...values) => values.map((value) => `${stringifyJson(value)}\n`).join('');

describeWithRealNode('reads, on the engine and the real node', (node) => {
  const engine = new Engine();
  /** Both must answer alike. Of a failure, the status and the type count. */
  async function both(method, path, body?) {
    const request = {
      method,
      path,
      headers: { 'content-type': 'application/json' },
      body: typeof body === 'object' ? stringifyJson(body) : body,
    };
    const [own, real] = (await Promise.all([engine.request(request), node().request(request)])).map(
      ({ status, body }) => {
        const text = bodyText(body).replace(/"took":\d+,/g, '');
        const json: unknown = /^[[{]/.test(text) ? parseJson(text) : text;
        return { status, json: status >= 400 ? json.error?.type : json };
      },
    );
    expect(own, `${path} ${request.body}`).toEqual(real);
    return real.json;
  }

  beforeAll(async () => {
    const properties = Object.fromEntries(
      Object.entries({ ...TYPES, row: 'integer' }).map(([name, type]) => [name, { type }]),
    );
    await both('PUT', INDEX, { settings: { number_of_replicas: 0 }, mappings: { properties } });
    await both(
      'POST',
      `${INDEX}/_bulk?refresh&filter_path=errors`,
      lines(...DOCUMENTS.flatMap((document, row) => [{ index: { _id: `${row}` } }, { ...document, row }])),
    );
  });
  afterAll(() => node().request({ method: 'DELETE', path: INDEX }));

  it.each(Object.keys(TYPES))('pages by %s', async (field) => {
    for (const order of [{ order: 'asc' }, { order: 'desc' }, { order: 'asc', missing: '_first' }]) {
      const search = { sort: [{ [field]: order }, 'row'], _source: false, fields: [field] };
      const { hits } = await both('POST', `${INDEX}/_search`, search);
      for (const { sort } of hits.hits) await both('POST', `${INDEX}/_search`, { ...search, search_after: sort });
    }
  });

  it.each([
    ['_search', { search_after: [1] }],
    ['_search', { sort: 'n', search_after: [1, 2] }],
    ['_search', { sort: 'n', search_after: ['x'] }],
    ['_search', { sort: 'n', search_after: [] }],
    ['_search', { sort: 'n', search_after: [1], from: 1 }],
    ['_search', { sort: ['d', 'row'], search_after: ['2020-01-01', 9] }],
    ['_search', { fields: ['*', { field: 'd', format: 'yyyy' }] }],
    ['_mget', { ids: ['1', 'none', 0] }],
    [
      '_mget?_source_includes=k',
      {
        docs: [
          { _id: '0' },
          { _id: '0', _source: ['n'] },
          { _id: '1', _source: false },
          { _index: 'app_none', _id: '1' },
        ],
      },
    ],
    ['_mget', {}],
    ['_mget', { docs: [{}] }],
    ['_mget', { other: [] }],
    ['_msearch', lines({}, { query: { term: { k: 'b' } }, sort: 'row' }, { index: 'app_none' }, {})],
    ['_msearch', '{}\n{}'],
    ['_msearch', '{}\n'],
  ])('answers %s, case %#', (path, body) => both('POST', `${INDEX}/${path}`, body));

  it.each(['v&h=index,docs.count,health,pri', 'h=dc,i&s=index:desc', 'format=json&h=status,index,rep,docs.count'])(
    'lists indices with %s',
    (params) => both('GET', `/_cat/indices${INDEX}?${params}`),
  );

  it('keeps a pipeline', async () => {
    const path = '/_ingest/pipeline/app_reads';
    await both('PUT', path, {});
    await both('PUT', path, { description: 'none', processors: [] });
    await both('GET', path);
    await both('PUT', `${INDEX}/_doc/0?pipeline=app_reads&filter_path=result`, { row: 0 });
    await both('DELETE', path);
    await both('GET', path);
  });
});
