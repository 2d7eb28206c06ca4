import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { mangled } from '../../test-support/index.ts';
import { Engine } from '../index.ts';

const engine = new Engine();

async function send(path, body) {
  const response = await engine.request({ method: 'POST', path, body: JSON.stringify(body) });
  return { status: response.status, ...JSON.parse(response.body) };
}
const search = (query, options = {}, index = 'events') => send(`/${index}/_eql/search`, { query, ...options });
const idsOf = ({ hits }) => hits.events.map(({ _id }) => _id);

beforeAll(async () => {
  const event = { '@timestamp': '2024-05-02', event: { category: 'file' }, name: 'a.txt', size: [1, 2] };
  await send('/events/_doc/one?refresh=true', event);
  await send('/others/_doc/two?refresh=true', { '@timestamp': '2024-05-01', rank: 1 });
  await send('/others/_doc/three?refresh=true', { '@timestamp': '2024-05-02', rank: 2 });
});

test.each([
  'file where name : ("*.t?t", """a""") and not size in (1, -2.5e1) or ?`x`.y == null | head 3 | tail 1',
  'any where startsWith~(concat(name, size % 2), "\\u{61}") /* c */ and name regex "a.+" and number("0x1") < size',
  'any where between(name, "a", "t", true) in~ ("x") or cidrMatch("::1", "::/0") and @timestamp >= "2024-05-01"',
  'sequence by name with maxspan=5s [file where true] by ?x with runs=2 ![any where true] by size until [a where true] by size | head 1',
  'sample by size [file where true] by name [any where true] by ?y',
])('a mangled %s is answered or refused', async (query) => {
  expect((await search(query)).status).toBe(200);
  const property = fc.asyncProperty(mangled(query), async (text) => {
    expect([200, 400, 501]).toContain((await search(text)).status);
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
});

test.each([
  ['parentheses', `${'('.repeat(50_000)}true${')'.repeat(50_000)}`],
  ['negations', `${'not '.repeat(400)}true`],
  ['sums', `size ${'+ 1 '.repeat(50_000)} == 1`],
  ['comments', `${'/*'.repeat(50_000)} true`],
])('very many nested %s are refused', async (_, condition) => {
  expect(await search(`any where ${condition}`)).toMatchObject({ status: 400, error: { type: 'parsing_exception' } });
});

test('a long list of alternatives is no nesting', async () => {
  expect(idsOf(await search(`any where ${'size == 0 or '.repeat(1000)}size == 2`))).toEqual(['one']);
});

test('events of several indices are merged, and a field need be in only one', async () => {
  expect(idsOf(await search('any where true', { tiebreaker_field: 'rank' }, 'events,others'))).toEqual([
    'two',
    'three',
    'one',
  ]);
  expect(idsOf(await search('any where rank + 1 == 3 or length(name) == 5', {}, '*,missing')).sort()).toEqual([
    'one',
    'three',
  ]);
  expect((await search('any where true', {}, 'missing')).status).toBe(404);
});

test('a syntax error names its place and what was expected', async () => {
  const { error } = await search('file where\n  size > and');
  expect(error.reason).toMatch(/^line 2:10: syntax error: expected .*a field.*, but found \[and\]$/);
});

test.each([
  ['sequence by length(name) [file where true] [any where true]', {}],
  ['any where true', { runtime_mappings: {} }],
  ['any where event != null', {}],
  ['any where string(number(name)) == "1"', {}],
])('%s with %o is beyond the engine', async (query, options) => {
  expect(await search(query, options)).toMatchObject({ status: 501, error: { type: 'unsupported_by_engine' } });
});
