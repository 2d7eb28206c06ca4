import { describe, expect, it } from 'vitest';
import { determinacyOfQuery } from './index.ts';

function of(query, names = ['x'], { rowCount = 5, type = 'double', ...request } = {}) {
  return determinacyOfQuery({ query, ...request }, { columns: names.map((name) => ({ name, type })), rowCount });
}

describe('a column', () => {
  it.each([
    ['EVAL x = a + 1', { precision: 'exact' }],
    ['EVAL x = SIN(a)', { precision: 'float', wobbles: false }],
    ['EVAL t = NOW() | RENAME t AS x', { precision: 'volatile' }],
    ['EVAL x = NOW() | EVAL x = 1', { precision: 'exact' }],
    ['STATS x = SUM(a) / 2', { precision: 'float', wobbles: true, doubt: undefined }],
    ['STATS x = ROUND(AVG(a), 2)', { absoluteError: expect.closeTo(0.01), doubt: undefined }],
    ['STATS s = SUM(a) | EVAL x = s > 1', { doubt: 'the last digits of a floating-point sum' }],
    ['STATS s = SUM(a) | EVAL x = s IS NULL', { precision: 'exact' }],
    ['STATS x = VALUES(a)', { precision: 'exact', isSet: true }],
    ['STATS x = MV_COUNT(VALUES(a))', { isSet: false, doubt: undefined }],
    ['STATS x = MV_FIRST(VALUES(a))', { doubt: 'the order of a set of values' }],
    ['STATS x = VALUES(a) | MV_EXPAND x', { isSet: false }],
    ['INLINE STATS x = SUM(a) BY b', { wobbles: true }],
    ['INLINE STATS x = VALUES(a)', { isSet: true }],
    ['FORK (EVAL x = 1) (EVAL x = TO_INTEGER(NOW()))', { precision: 'volatile' }],
    ['FORK (STATS x = MEDIAN(a)) (WHERE b)', { doubt: 'MEDIAN, an estimate' }],
    ['STATS x = COUNT_DISTINCT(a)', { precision: 'approximate', doubt: undefined }],
    ['STATS x = MEDIAN(a)', { doubt: 'MEDIAN, an estimate' }],
    ['ENRICH p ON a WITH x', { isSet: true }],
    ['EVAL x = NO_SUCH_FUNCTION(a)', { doubt: '[NO_SUCH_FUNCTION(a)], which the engine does not know' }],
  ])('of %s is %j', (commands, trait) => {
    expect(of(`FROM t | ${commands}`).columns[0]).toMatchObject(trait);
  });

  it('that is a sum of whole numbers is exact, also where it decides on rows', () => {
    const query = 'FROM t | STATS x = SUM(a) BY b | WHERE x > 1';
    expect(of(query, ['x'], { type: 'long' })).toMatchObject({ columns: [{ precision: 'exact' }], doubt: undefined });
    expect(of(query).doubt).toBe('[WHERE x > 1] depends on the last digits of a floating-point sum');
  });
});

describe('the order', () => {
  it.each([
    ['SORT b, a', [1, 0], false],
    ['SORT a, hidden, b | KEEP a, b', [0], false],
    ['SORT c | EVAL b = c', [1], false],
    ['SORT a | STATS b = COUNT(*) BY a', [], false],
    ['SORT a | LOOKUP JOIN l ON b', [], false],
    ['SORT a | FORK (WHERE b > 1) (WHERE b < 1)', [], false],
    ['SORT b | INLINE STATS b = MAX(a)', [], false],
    ['STATS b = COUNT(*) BY a | SORT b', [1], false],
    ['STATS b = COUNT(*) BY a | SORT b, a', [1, 0], true],
  ])('of %s has the keys %j', (commands, sortColumns, isTotallyOrdered) => {
    expect(of(`FROM t | ${commands}`, ['a', 'b'])).toMatchObject({ sortColumns, isTotallyOrdered });
  });
});

describe('the rows', () => {
  it.each([
    ['FROM t', 999, false],
    ['FROM t', 1000, true],
    ['FROM t | LIMIT 20000', 10_000, true],
    ['FROM t | SORT x | LIMIT 5 | EVAL y = 1', 5, true],
    ['FROM t | STATS BY x | SORT x | LIMIT 5', 5, false],
    ['ROW x = 1 | LIMIT 1', 1, false],
  ])('of %s, %d of them, may be cut: %s', (query, rowCount, mayBeCut) => {
    expect(of(query, ['x'], { rowCount })).toMatchObject({ mayBeCut, doubt: undefined });
  });

  it.each([
    ['FROM t | LIMIT 50 | STATS x = MAX(a)', /LIMIT 50 may choose/, false],
    ['FROM t | LIMIT 5 | SORT x', /LIMIT 5 may choose/, true],
    ['FROM t | WHERE at > NOW() - 1 hour', /hour\] depends on a value that changes/, false],
    ['FROM t | FORK (LIMIT 2) (LIMIT 3)', /LIMIT 2 may choose/, false],
    ['FROM t | FORK (SAMPLE 0.5) (WHERE b)', /SAMPLE/, false],
    ['FROM <t-{now/d}>', /depends on the date/, false],
    ['FROM t | WHERE', /cannot parse/, false],
  ])('of %s are in doubt', (query, doubt, isCountDetermined) => {
    expect(of(query)).toMatchObject({ doubt: expect.stringMatching(doubt), isCountDetermined });
  });

  it('are in doubt under a filter that reads the clock', () => {
    expect(of('FROM t', ['x'], { filter: { range: { at: { gte: 'now-1h' } } } }).doubt).toMatch(/time of day/);
  });
});
