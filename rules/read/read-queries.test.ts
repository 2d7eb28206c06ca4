import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mangled } from '../../test-support/index.ts';
import { mayHoldQueries, readSavedQueries } from '../index.ts';

const json = JSON.stringify;
const esql = (name) => `FROM "${name}é😀"\n| WHERE a == "\\"" AND HERE`;
const chart = (name) => ({
  title: 'Untitled',
  state: {
    query: { esql: esql(name) },
    datasourceStates: { textBased: { layers: { a: { query: { esql: esql(name) } } } } },
  },
});
const OBJECTS = [
  {
    type: 'search',
    id: 's',
    attributes: {
      title: 'A search',
      kibanaSavedObjectMeta: { searchSourceJSON: json({ query: { esql: esql('s') } }) },
    },
  },
  {
    type: 'dashboard',
    id: 'd',
    attributes: {
      title: 'Shop',
      panelsJSON: json(
        [1, 2].map((n) => ({ panelIndex: `p${n}`, title: `Panel ${n}`, embeddableConfig: { attributes: chart(n) } })),
      ),
    },
  },
  {
    type: 'alert',
    id: 'a',
    attributes: { name: 'An alert', params: { searchType: 'esqlQuery', esqlQuery: { esql: esql('a') } } },
  },
  { type: 'index-pattern', id: 'i', attributes: { title: 'logs-*' } },
  { rule_id: 'r1', name: 'A rule', type: 'esql', language: 'esql', query: esql('r') },
  { rule_id: 'r2', name: 'Of events', type: 'eql', language: 'eql', index: ['logs-*'], query: 'any where\n HERE' },
  { exportedCount: 6 },
];
const EXPORT = OBJECTS.map((it) => json(it)).join('\n');

it("names each query of Kibana's export once, by its title", () => {
  const { queries, problems } = readSavedQueries('export.ndjson', `${EXPORT}\n{"cut`);
  expect(queries.map(({ line, key, language, title }) => [line, key, language, title].join())).toEqual([
    '1,s,esql,A search',
    '2,d p1,esql,Shop: Panel 1',
    '2,d p2,esql,Shop: Panel 2',
    '3,a,esql,An alert',
    '5,r1,esql,A rule',
    '6,r2,eql,Of events',
  ]);
  expect([queries[5].indices, problems]).toMatchObject([['logs-*'], [{ line: 8 }]]);
});

it.each([
  ['export.ndjson', EXPORT, 6],
  ['escaped.ndjson', EXPORT.replaceAll('é', '\\u00e9'), 6],
  ['found.json', json({ saved_objects: OBJECTS }, null, 2), 6],
  ['two.esql', `// First\n${esql(1)};  ${esql(2)}`, 2],
])('finds a place in a query of %s in the file', (file, text, count) => {
  const { queries } = readSavedQueries(file, text);
  const shown = queries.map(({ query, placeOf }) => {
    const { line, column } = placeOf({ line: 2, column: query.split('\n')[1].indexOf('HERE') + 1 });
    return [...text.split('\n')[line - 1]].slice(column - 1, column + 3).join('');
  });
  expect(shown).toEqual(Array(count).fill('HERE'));
});

it('counts the requests of a query log, in each of its forms', () => {
  const query = 'FROM a | WHERE t > ?_tstart';
  const entries = [
    { '@timestamp': '2025-01-01', 'elasticsearch.querylog.query': query, 'elasticsearch.querylog.search_type': 'ESQL' },
    { _source: { '@timestamp': '2025-01-02', elasticsearch: { querylog: { query, type: 'esql' } } } },
    { 'elasticsearch.querylog.query': '{}', 'elasticsearch.querylog.type': 'dsl' },
  ];
  expect(readSavedQueries('c_esql_querylog.json', entries.map((it) => json(it)).join('\n')).queries).toMatchObject([
    { language: 'esql', query, requests: 2, line: 1, time: '2025-01-02', params: [{ _tstart: expect.any(String) }] },
    { language: 'dsl', requests: 1, line: 3 },
  ]);
});

it('tells files of queries from data', () => {
  const starts = [
    EXPORT,
    '{"elasticsearch.querylog.query":"ROW a = 1"}',
    '{"attributes":{"query":"shoes"},"language":"en"}',
    '{"formatVersion":1,"rule_id":"a"}',
  ];
  expect(starts.map((start) => mayHoldQueries('a.ndjson', () => start))).toEqual([true, true, false, false]);
});

it('reads any mangled export, and gives places within it', () => {
  const property = fc.property(mangled(EXPORT), (text) => {
    for (const { placeOf } of readSavedQueries('a.ndjson', text).queries) {
      expect(placeOf({ line: 2, column: 3 }).line).toBeLessThanOrEqual(text.split('\n').length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
