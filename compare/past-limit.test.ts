import { expect, it } from 'vitest';
import { Engine } from '../engine/index.ts';
import { compareAskingAgain } from './index.ts';

const DOCUMENTS = [1, 2, 3, 4].map((id) => ({ id, size: id < 3 ? 5 : 6, name: `n${id}` }));
const clusterOf = (documents) => new Engine().load('t', documents);
const [forward, backward] = [clusterOf(DOCUMENTS), clusterOf(DOCUMENTS.toReversed())];

/** `alter` spoils the shadow's first answer alone. */
async function judge(request, shadow, alter = (rows) => rows) {
  const asked = [];
  const askBoth = async (wider) => (asked.push(wider.query), [forward.answer(wider), shadow.answer(wider)]);
  const given = shadow.answer(request);
  const altered = { ...given, rows: alter(given.rows) };
  return { ...(await compareAskingAgain(forward.answer(request), altered, { request }, askBoth)), asked };
}
const withNull = (rows) => rows.with(-1, rows.at(-1).with(-1, null));

it.each([
  ['FROM t | SORT id | LIMIT 1 | KEEP id, name'],
  ['FROM t | SORT size | LIMIT 3 | KEEP size, name | LIMIT 1 // the first'],
  ['FROM t | KEEP name | LIMIT 1'],
  ['FROM t | WHERE id > ? | SORT size | LIMIT ? | EVAL n = CONCAT(name, ?) | KEEP size, n', [0, 1, '!']],
])('passes a choice among tied rows, and no wrong row: %s', async (query, params) => {
  expect((await judge({ query, params }, backward)).verdict).toBe('match');
  const { verdict, differences } = await judge({ query, params }, forward, withNull);
  expect([verdict, differences[0].kind]).toEqual(['mismatch', 'null']);
});

it('finds a last row that is wrong each time', async () => {
  const wrong = clusterOf(DOCUMENTS.with(0, { ...DOCUMENTS[0], name: 'other' }));
  expect((await judge({ query: 'FROM t | SORT id | LIMIT 1' }, wrong)).verdict).toBe('mismatch');
});

it('does not ask again where the answers are equal', async () => {
  expect(await judge({ query: 'FROM t | SORT id | LIMIT 1' }, backward)).toMatchObject({ verdict: 'match', asked: [] });
});

it('cannot tell whether two real rows tie on a key that the answer lacks', async () => {
  const request = { query: 'FROM t | SORT size | LIMIT 1 | KEEP name' };
  expect((await judge(request, backward)).verdict).toBe('undetermined');
  expect((await judge(request, backward, withNull)).verdict).toBe('mismatch');
});

it('cannot tell where more rows tie than the higher limit shows', async () => {
  const documents = Array.from({ length: 2500 }, (_, id) => ({ id, size: 1 }));
  const sides = [clusterOf(documents), clusterOf(documents.toReversed())];
  const askBoth = async (request) => sides.map((side) => side.answer(request));
  for (const query of ['FROM t | SORT size | LIMIT 1', 'FROM t | SORT size']) {
    const [first, second] = await askBoth({ query });
    expect((await compareAskingAgain(first, second, { request: { query } }, askBoth)).verdict).toBe('undetermined');
  }
});
