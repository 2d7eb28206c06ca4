// Spec files are small. These hold the operators to plain JavaScript over many pages, and to the limits.
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { describe, expect, it } from 'vitest';
import { loadedEngine } from '../test-support/loaded-engine.ts';

const random = xoroshiro128plus(7);
const below = (bound) => uniformInt(random, 0, bound - 1);
const sometimes = (value) => (below(10) === 0 ? null : value);
const documents = Array.from({ length: 40_000 }, (_, id) => ({
  id,
  k: sometimes(`k${below(300)}`),
  n: sometimes(below(5000) - 2500),
  d: sometimes(below(1000) / 8),
  tags: [...new Set(Array.from({ length: below(4) }, () => `t${below(6)}`))].sort(),
}));
const types = { id: 'integer', k: 'keyword', n: 'long', d: 'double', tags: 'keyword' };
const lookup = Array.from({ length: 400 }, (_, i) => ({ k: `k${i % 250}`, v: i }));
const engine = await loadedEngine({
  big1: [types, documents.slice(0, 25_000)],
  big2: [types, documents.slice(25_000)],
  lookup: [{ k: 'keyword', v: 'integer' }, lookup],
});

const plain = (rows) => rows.map((row) => row.map((cell) => (typeof cell === 'bigint' ? Number(cell) : cell)));
const rowsOf = (query) => plain(engine.answer({ query }).rows);
const inAnyOrder = (rows) => rows.map((row) => JSON.stringify(row)).sort();
const orNull = (list) => (list.length > 0 ? list : [null]);
const nullsLast = (a, b) => (a === b ? 0 : a === null ? 1 : b === null || a < b ? -1 : 1);

function counted(keysOf) {
  const counts = new Map();
  for (const keys of documents.flatMap(keysOf))
    counts.set(JSON.stringify(keys), (counts.get(JSON.stringify(keys)) ?? 0) + 1);
  return [...counts].map(([keys, count]) => [count, ...JSON.parse(keys)]);
}

it.each([
  ['k', ({ k }) => [[k]]],
  ['n', ({ n }) => [[n]]],
  ['run = id::long / 700', ({ id }) => [[Math.floor(id / 700)]]],
  ['half = id % 9 / 2.0', ({ id }) => [[(id % 9) / 2]]],
  ['d, tags', ({ d, tags }) => orNull(tags).map((tag) => [d, tag])],
  ['tags, k, odd = id % 2', ({ id, k, tags }) => orNull(tags).map((tag) => [tag, k, id % 2])],
])('groups by %s', (keys, keysOf) => {
  expect(inAnyOrder(rowsOf(`FROM big* | STATS c = COUNT(*) BY ${keys} | LIMIT 10000`))).toEqual(
    inAnyOrder(counted(keysOf)),
  );
});

it('keeps more than 65,536 groups apart', () => {
  const groups = counted(({ id, tags }) =>
    orNull(tags).flatMap((tag) => [
      [id, tag, 0],
      [id, tag, 1],
    ]),
  ).length;
  expect(groups).toBeGreaterThan(65_536);
  expect(rowsOf('FROM big* | STATS BY id, tags, twice = [0, 1] | STATS COUNT(*)')).toEqual([[groups]]);
});

it.each([
  ['n, id', 7, (a, b) => nullsLast(a.n, b.n)],
  ['d DESC, id', 700, (a, b) => nullsLast(b.d, a.d)],
  ['k, n DESC, id', 9000, (a, b) => nullsLast(a.k, b.k) || nullsLast(b.n, a.n)],
  ['id DESC', 30, (a, b) => b.id - a.id],
  ['tags DESC NULLS LAST, id', 50, (a, b) => nullsLast(b.tags.at(-1) ?? '', a.tags.at(-1) ?? '')],
])('finds the first rows by %s', (keys, count, order) => {
  const expected = documents
    .toSorted(order)
    .slice(0, count)
    .map(({ id }) => [id]);
  expect(rowsOf(`FROM big* | SORT ${keys} | LIMIT ${count} | KEEP id`)).toEqual(expected);
});

it('filters and computes', () => {
  const kept = documents.filter(({ n, k, d }) => n !== null && n > 100 && k !== null && k !== 'k7' && d !== null);
  const sum = kept.reduce((total, { n, d }) => total + n * 2 + d, 0);
  expect(rowsOf('FROM big* | WHERE n > 100 AND k != "k7" AND d >= 0 | STATS COUNT(*), SUM(n * 2 + d)')).toEqual([
    [kept.length, sum],
  ]);
});

it('sums around nulls', () => {
  const sumOf = (odd) => documents.reduce((total, { id, d }) => total + (id % 2 === odd ? (d ?? 0) : 0), 0);
  expect(rowsOf('FROM big* | STATS SUM(d) BY odd = id % 2 | SORT odd')).toEqual([0, 1].map((odd) => [sumOf(odd), odd]));
});

it('expands and joins', () => {
  const valuesOf = (key) => lookup.filter(({ k }) => k === key).map(({ v }) => v);
  const expected = counted(({ k, tags }) => orNull(tags).flatMap((tag) => orNull(valuesOf(k)).map((v) => [tag, v])));
  const query = 'FROM big* | MV_EXPAND tags | LOOKUP JOIN lookup ON k | STATS c = COUNT(*) BY tags, v | LIMIT 10000';
  expect(inAnyOrder(rowsOf(query))).toEqual(inAnyOrder(expected));
});

it('gives 1,000 rows unless asked, and 10,000 at most', () => {
  const { rows, warnings } = engine.answer({ query: 'FROM big* | KEEP id' });
  expect([rows.length, warnings]).toEqual([1000, ['No limit defined, adding default limit of [1000]']]);
  expect(rowsOf('FROM big* | KEEP id | LIMIT 20000')).toHaveLength(10_000);
});

describe('limits', () => {
  const doubling = Array(40).fill('a = MV_APPEND(a, a)').join(', ');
  it.each([
    'FROM big* | STATS c = COUNT(*) BY id, tags | STATS MAX(c)',
    'FROM big* | EVAL s = REPEAT(id::keyword, 10000) | STATS MAX(LENGTH(s))',
    'FROM big* | STATS v = VALUES(id), p = MEDIAN(n), t = COUNT_DISTINCT(id) | EVAL v = MV_COUNT(v)',
    `ROW a = 1 | EVAL ${doubling}`,
    `ROW a = "x" | EVAL ${doubling.replaceAll('MV_APPEND', 'CONCAT')}`,
  ])('refuses the memory for %s', (query) => {
    const { status, type } = engine.answer({ query }, { maxBytes: 500_000 });
    expect([status, type]).toEqual([429, 'circuit_breaking_exception']);
  });

  it('ends a query that would run for hours', () => {
    const query = `ROW a = [1, 2, 3, 4, 5, 6, 7, 8] ${'| EVAL b = a | MV_EXPAND b '.repeat(14)} | STATS COUNT(*)`;
    expect(engine.answer({ query }, { timeoutMillis: 50 })).toMatchObject({ status: 429, type: 'timeout_exception' });
  });
});
