import { describe, expect, it } from 'vitest';
import { loadedEngine } from '../test-support/loaded-engine.ts';

const engine = await loadedEngine({
  t: [
    { id: 'integer', g: 'keyword', x: 'double', at: 'date', tags: 'keyword' },
    [
      { id: 1, g: 'a', x: 0.1, at: '2020-01-01T00:00:00Z', tags: ['p', 'q'] },
      { id: 2, g: 'a', x: 0.2, at: '2020-01-01T00:59:50Z' },
      { id: 3, g: 'b', x: 0.3, at: '2020-01-01T02:00:00Z' },
      { id: 4, g: 'b', x: 0.7 },
      { id: 5, g: 'c', x: 0.9 },
    ],
  ],
  lookup: [
    { g: 'keyword', n: 'integer' },
    [
      { g: 'a', n: 1 },
      { g: 'a', n: 2 },
    ],
  ],
});
const now = BigInt(Date.parse('2020-01-01T01:00:00Z'));
const determinacyOf = (query) => engine.answer({ query }, { determinacy: true, now }).determinacy;

describe('rows', () => {
  it.each([
    ['FROM t', [5], []],
    ['FROM t | SORT id', [1, 1, 1, 1, 1], []],
    ['FROM t | SORT g', [2, 2, 1], []],
    ['FROM t | SORT g | WHERE id != 1', [1, 2, 1], []],
    ['FROM t | SORT g | LIMIT 2', [2], []],
    ['FROM t | SORT g | LIMIT 3 | KEEP id', [2, 1], [[4]]],
    ['FROM t | SORT g | LIMIT 3 | KEEP g', [2, 1], []],
    ['FROM t | LIMIT 4 | EVAL y = id * 10 | LIMIT 3 | KEEP y', [3], [[40], [50]]],
    ['FROM t | LIMIT 2 | STATS c = COUNT(*)', [1], []],
    ['FROM t | SORT id | STATS c = COUNT(*) BY g', [3], []],
    ['ROW a = [1, 2] | MV_EXPAND a', [1, 1], []],
    ['FROM t | STATS v = VALUES(g) | MV_EXPAND v', [3], []],
    ['FROM t | SORT id | LIMIT 3 | LOOKUP JOIN lookup ON g', [2, 2, 1], []],
    ['FROM t | WHERE id <= 3 | STATS s = SUM(x) BY g | SORT s, g', [2], []],
    ['FROM t | WHERE at > NOW() - 1 day', [3], []],
  ])('%s', (query, runs, spares) => {
    expect(determinacyOf(query).rows).toEqual({ kind: 'determined', runs, spares });
  });

  it.each([
    ['FROM t | LIMIT 2 | STATS m = MAX(id)', 'LIMIT 2 chooses'],
    ['FROM t | LIMIT 2 | WHERE id > 1', 'LIMIT 2 chooses'],
    ['FROM t | SAMPLE 0.5', 'at random'],
    ['FROM t | STATS v = VALUES(g) | WHERE MV_FIRST(v) == "a"', 'does not determine'],
    ['FROM t | WHERE at < NOW()', 'the clock'],
    ['FROM t | WHERE id <= 2 | STATS s = SUM(x) | WHERE s > 0.3', 'last digits'],
  ])('%s is undetermined', (query, reason) => {
    expect(determinacyOf(query).rows).toEqual({ kind: 'undetermined', reason: expect.stringContaining(reason) });
  });
});

it.each([
  ['FROM t | STATS y = SUM(id)', { precision: 'exact' }],
  ['FROM t | STATS y = SUM(x)', { precision: 'float' }],
  ['FROM t | STATS y = ROUND(SUM(x))::integer', { precision: 'exact' }],
  ['FROM t | STATS y = SUM(x)::keyword', { precision: 'volatile' }],
  ['FROM t | STATS y = VALUES(g)', { precision: 'exact', isSet: true }],
  ['FROM t | STATS y = MV_SORT(VALUES(g))', { precision: 'exact' }],
  ['FROM t | STATS y = MV_CONCAT(VALUES(g), ",")', { precision: 'volatile' }],
  ['FROM t | STATS y = MV_CONCAT(VALUES(g), ",") BY g | KEEP y', { precision: 'exact' }],
  ['ROW y = NOW()', { precision: 'volatile' }],
  ['ROW y = DATE_TRUNC(1 day, NOW())', { precision: 'exact' }],
])('the column of %s', (query, certainty) => {
  expect(determinacyOf(query).columns).toEqual([certainty]);
});

it('names the error of a bad constant that the query does not need', () => {
  expect(determinacyOf('FROM t | EVAL y = MV_SLICE(tags, -1, 1) | KEEP id').possibleErrors).toEqual([
    expect.stringContaining('offset'),
  ]);
  expect(determinacyOf('FROM t | EVAL y = MV_SLICE(tags, 0, 1) | KEEP id').possibleErrors).toEqual([]);
});

describe('warnings', () => {
  it('are required where every plan evaluates the same rows', () => {
    const { required, optionalAt } = determinacyOf('FROM t | EVAL y = id / 0 | LIMIT 9').warnings;
    expect(required).toEqual([expect.stringContaining('evaluation of [id / 0]'), expect.stringContaining('/ by zero')]);
    expect(optionalAt).toEqual([]);
  });

  it('are optional before a filter', () => {
    const { required, optionalAt } = determinacyOf('FROM t | EVAL y = id / 0 | WHERE id > 9 | LIMIT 9').warnings;
    expect(required).toEqual([]);
    expect(optionalAt).toContain('1:19');
  });

  it.each([
    ['no row is left', 'FROM t | LIMIT 0 | EVAL y = 1 / 0'],
    ['a null meets a multivalue', 'FROM t | EVAL y = CONCAT(tags, CASE(id > 1, g))'],
    ['CASE can drop a constant condition', 'FROM t | EVAL y = CASE([true, false], id, 0)'],
    ['an aggregate has a filter', 'FROM t | STATS y = MAX(id / 0) WHERE id > 1'],
    ['a weight is not needed', 'FROM t | STATS y = WEIGHTED_AVG(2, id / 0) BY g'],
    ['an earlier aggregate is the weight', 'FROM t | STATS w = MAX(id / 0) BY g | STATS WEIGHTED_AVG(2, w) BY g'],
    ['an aggregate with a filter starts an expression', 'FROM t | STATS y = MAX(id / 0) + 1 WHERE id > 1'],
    ['an aggregate needs no rows', 'FROM t | STATS BY y = id / 0 | STATS MAX(1)'],
  ])('are optional where %s', (_, query) => {
    const { warnings, determinacy } = engine.answer({ query: `${query} | LIMIT 9` }, { determinacy: true });
    expect(warnings).toHaveLength(2);
    expect(determinacy.warnings.required).toEqual([]);
  });

  it('may be more where rows are cut after a SORT', () => {
    const { required, optionalAt } = determinacyOf('FROM t | SORT id | EVAL y = id / 0 | LIMIT 1').warnings;
    expect([required.length, optionalAt.includes('1:29')]).toEqual([2, true]);
    expect(determinacyOf('FROM t | SORT id | EVAL y = id / 0 | LIMIT 99').warnings.optionalAt).toEqual([]);
  });

  it('are required after a filter', () => {
    expect(determinacyOf('FROM t | WHERE id > 1 | EVAL y = id / 0 | LIMIT 9').warnings.required).toHaveLength(2);
  });
});
