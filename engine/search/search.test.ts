import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Engine } from '../index.ts';

const engine = new Engine();

const send = (method, path, body) => engine.request({ method, path, body: JSON.stringify(body) });
const restError = async (body) => JSON.parse((await send('POST', '/_query', body)).body).error;

async function create(name, properties, document) {
  expect((await send('PUT', `/${name}`, { mappings: { properties } })).status).toBe(200);
  expect((await send('POST', `/${name}/_doc?refresh=true`, document)).status).toBe(201);
}

beforeAll(async () => {
  const types = { t: 'text', k: 'keyword', n: 'long', d: 'date', ip: 'ip', b: 'boolean' };
  const properties = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }]));
  await create('notes', properties, {
    t: 'a b a fox '.repeat(500),
    k: 'fox',
    n: 1,
    d: '2024-01-01',
    ip: '::1',
    b: true,
  });
  await create('stemmed', { t: { type: 'text', analyzer: 'english' }, k: { type: 'keyword' } }, { t: 'foxes', k: 'x' });
  await create('nests', { parts: { type: 'nested', properties: { k: { type: 'keyword' } } } }, { parts: [{ k: 'x' }] });
});

const filtered = (filter, index = 'notes', options = {}) =>
  engine.answer({ query: `FROM ${index} | KEEP *`, filter }, options);
const statusOf = (answer) => (answer.ok ? 200 : answer.status);

const SYNTAXES = ['query_string', 'simple_query_string', 'kql'];
const PIECES = [
  ...'()[]{}"\\*?~^:/+-!<>=|& \n.',
  ...'t: k: n: d: ip: fox a 1 2024 AND OR NOT TO and not \\u00 \ud83d'.split(' '),
];
const mangled = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(''));

describe.each(SYNTAXES)('%s', (syntax) => {
  test('answers or refuses any mangled text', () => {
    const property = fc.property(mangled, (query) => {
      const answer = filtered({ [syntax]: { query } });
      if (!answer.ok) expect(answer).toMatchObject({ status: 400, type: 'query_shard_exception' });
      if (syntax === 'simple_query_string') expect(answer.ok).toBe(true);
    });
    fc.assert(property, { seed: 4, numRuns: 600 });
  });

  test.each([
    ['brackets', `${'('.repeat(8_000)}t:fox${')'.repeat(8_000)}`],
    ['unclosed brackets', '('.repeat(8_000)],
    ['negations', `${'not NOT '.repeat(2_000)}(`],
    ['changes of operator', `${'k:a and k:b or k:c + k:d | '.repeat(500)}k:e`],
    ['quotes and slashes', '"\\/'.repeat(2_001)],
  ])('survives very many %s', (_, query) => {
    expect([200, 400]).toContain(statusOf(filtered({ [syntax]: { query } })));
  });
});

test('a refusal of a query string says where it goes wrong', async () => {
  expect(await restError({ query: 'FROM notes | WHERE QSTR("a ) b")' })).toMatchObject({
    reason: 'Failed to parse query [a ) b]',
    caused_by: { reason: 'Unexpected [)] at character 3' },
  });
});

test('any malformed filter is a client error', () => {
  const kinds = 'bool term terms range exists ids prefix regexp fuzzy match multi_match dis_max constant_score'.split(
    ' ',
  );
  const keys = [
    ...kinds,
    ...'t k n d must filter queries query value values field fields gte boost format __proto__'.split(' '),
  ];
  const { json } = fc.letrec((self) => ({
    json: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, true, 1, -1.5, 1e300, '', 'fox', '*', 'k^x'),
      fc.array(self('json'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...keys), self('json'), { minKeys: 1, maxKeys: 2 }),
    ),
  }));
  const body = fc.dictionary(fc.constantFrom(...keys.slice(kinds.length)), json, { maxKeys: 2 });
  const property = fc.property(fc.constantFrom(...kinds), body, (kind, members) => {
    expect([200, 400, 501]).toContain(statusOf(filtered({ [kind]: members })));
  });
  fc.assert(property, { seed: 4, numRuns: 1500 });
});

test.each([
  [{ mtch: {} }, 'unknown query [mtch]'],
  [{ term: { k: { value: 'a', slop: 1 } } }, '[term] query does not support [slop]'],
  [{ term: { k: 'a', t: 'b' } }, "[term] query doesn't support multiple fields, found [k] and [t]"],
])('the REST layer refuses the filter %j, and says why', async (filter, reason) => {
  expect(await restError({ query: 'ROW a = 1', filter })).toMatchObject({
    type: 'x_content_parse_exception',
    caused_by: { reason },
  });
});

test('a lenient search does not hide that time is up', () => {
  const filter = { query_string: { query: `"${'a b '.repeat(400)}"~9999` } };
  expect(filtered(filter, 'notes', { timeoutMillis: 20 })).toMatchObject({ status: 429, type: 'timeout_exception' });
});

test.each([
  ['an analyzer that the engine lacks', 'stemmed', { match: { t: 'fox' } }],
  ['such an analyzer on one of all fields', 'stemmed', { query_string: { query: 'x' } }],
  ['KQL inside a nested query', 'nests', { nested: { path: 'parts', query: { kql: { query: 'parts.k: x' } } } }],
  ['a script', 'notes', { script: { script: 'true' } }],
  ['a terms lookup', 'notes', { terms: { k: { index: 'notes', id: '1', path: 'k' } } }],
])('%s is unsupported', (_, index, filter) => {
  expect(filtered(filter, index)).toMatchObject({ status: 501, type: 'unsupported_by_engine' });
});

test('an analyzer that the engine lacks does not keep other fields from being searched', () => {
  expect(filtered({ term: { k: 'x' } }, 'stemmed')).toMatchObject({ rows: [['x', 'foxes']] });
});

test('a nested query finds the documents with a matching object, as 8.19.21 does', () => {
  const nested = (path, more = {}) =>
    filtered({ nested: { path, query: { term: { 'parts.k': 'x' } }, ...more } }, 'nests');
  expect(nested('parts').rows).toHaveLength(1);
  expect(nested('other', { ignore_unmapped: true }).rows).toHaveLength(0);
  expect(nested('other')).toMatchObject({ status: 400, type: 'query_shard_exception' });
});
