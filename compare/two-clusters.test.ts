import { describe, expect, it } from 'vitest';
import { compareAnswers } from './index.ts';
import { determined, failure, table, warned } from './test-support/answers.ts';

const verdict = (query, primary, shadow, reference) =>
  compareAnswers(primary, shadow, { request: { query }, reference }).verdict;
const rows = (...cells) => table('k:integer, v:keyword', ...cells.map((cell) => [Number(cell[0]), cell[1]]));

describe('two clusters, judged by the query alone', () => {
  it.each([
    ['FROM t', '1a 2b', '2b 1a', 'match'],
    ['FROM t', '1a 2b', '1a 2c', 'mismatch'],
    ['FROM t | SORT k', '1a 1b 2c', '1b 1a 2c', 'match'],
    ['FROM t | SORT k', '1a 2c', '2c 1a', 'mismatch'],
    ['FROM t | SORT j | RENAME j AS k', '1a 2c', '2c 1a', 'mismatch'],
    ['FROM t | SORT k | EVAL k = j', '1a 2c', '2c 1a', 'undetermined'],
    ['FROM t | SORT k | LOOKUP JOIN u ON k', '1a 2c', '2c 1a', 'undetermined'],
    ['FROM t | SORT k | LIMIT 2', '1a 2b', '1a 2b', 'match'],
    ['FROM t | SORT k | LIMIT 2', '1a 2b', '1a 2z', 'undetermined'],
    ['FROM t | SORT k | LIMIT 2', '1a 2b', '1z 2b', 'mismatch'],
    ['FROM t | SORT k | LIMIT 2', '1a 2b', '1a 3b', 'mismatch'],
    ['FROM t | SORT k | LIMIT 3', '1a 2b', '1a 2z', 'mismatch'],
    ['FROM t | STATS v = MAX(s) BY k | SORT k | LIMIT 2', '1a 2b', '1a 2z', 'mismatch'],
    ['FROM t | LIMIT 2', '1a 2b', '3c 4d', 'undetermined'],
    ['FROM t | LIMIT 2', '1a 2b', '3c', 'mismatch'],
    ['FROM t | LIMIT 9 | WHERE k > 0', '1a 2b', '3c', 'undetermined'],
    ['FROM t | SAMPLE 0.5', '1a 2b', '3c', 'undetermined'],
    ['FROM t | EVAL v = TO_STRING(NOW())', '1a', '1b', 'match'],
    ['FROM t | EVAL v = TO_STRING(NOW())', '1a', '2b', 'mismatch'],
    ['FROM t METADATA _id | RENAME _id AS v', '1a', '1b', 'undetermined'],
    ['FROM t METADATA _id | RENAME _id AS v', '1a', '2b', 'mismatch'],
    ['FROM t | A COMMAND FROM THE FUTURE', '1a', '2b', 'undetermined'],
  ])('%s: %s against %s is %s', (query, primary, shadow, expected) => {
    expect(verdict(query, rows(...primary.split(' ')), rows(...shadow.split(' ')))).toBe(expected);
  });

  it('allows for the last digits of a float sum, but not of a whole one', () => {
    const query = 'FROM t | STATS s = SUM(x)';
    expect(verdict(query, table('s:double', [0.3]), table('s:double', [0.1 + 0.2]))).toBe('match');
    expect(verdict(query, table('s:long', [10n ** 12n]), table('s:long', [10n ** 12n + 1n]))).toBe('mismatch');
  });

  it('lets sums that tie on one cluster sort either way on the other', () => {
    const sums = (...cells) => table('s:double, k:keyword', ...cells);
    const query = 'FROM t | STATS s = SUM(x) BY k | SORT s, k';
    expect(verdict(query, sums([0.3, 'a'], [0.3, 'b']), sums([0.3, 'b'], [0.1 + 0.2, 'a']))).toBe('undetermined');
  });

  it('requires a warning only where no plan can avoid it', () => {
    const withWarning = warned(rows('1a'), 'Line 1:19: evaluation of [1 / j] failed, treating result as null.');
    expect(verdict('FROM t | EVAL x = 1 / j', withWarning, rows('1a'))).toBe('mismatch');
    expect(verdict('FROM t | EVAL x = 1 / j | WHERE k == 1', withWarning, rows('1a'))).toBe('undetermined');
  });

  it('does not pass two estimates that differ', () => {
    const of = (a, b) => verdict('FROM t | STATS n = COUNT_DISTINCT(x)', table('n:long', [a]), table('n:long', [b]));
    expect([of(50n, 50n), of(50n, 51n), of(50n, 70n)]).toEqual(['match', 'undetermined', 'mismatch']);
  });

  it('does not pass two servers that both lack a feature', () => {
    const lacking = failure('no handler found for uri [/t/_eql/search] and method [POST]', 'error');
    expect(verdict('any where true', lacking, lacking)).toBe('unsupported');
  });
});

describe("two clusters, judged with the engine's answer on the same data", () => {
  const reference = determined(rows('1a', '2b'), { spares: [[3, 'c']] });

  it('holds both to the candidates', () => {
    expect(verdict('FROM t | LIMIT 2', rows('3c', '1a'), rows('2b', '3c'), reference)).toBe('match');
    expect(verdict('FROM t | LIMIT 2', rows('3c', '1a'), rows('2b', '4d'), reference)).toBe('mismatch');
  });
});

describe('a known bug between two clusters', () => {
  const request = { query: 'FROM t | STATS SUM(l)' };
  const [crash, refusal] = [failure('long overflow', 'arithmetic_exception', 500), failure('Found 1 problem')];

  it.each([
    ['that the upgrade brings', refusal, crash, '8.16.0', '8.19.21', 'mismatch', 'shadow'],
    ['that a patch release brings', refusal, crash, '8.19.3', '8.19.21', 'mismatch', 'shadow'],
    ['of the newer release, as the primary', crash, refusal, '8.19.21', '8.16.0', 'mismatch', 'primary'],
    ['that the upgrade mends', crash, refusal, '8.16.0', '8.19.21', 'known', 'primary'],
    ['of one release', refusal, crash, '8.19.21', '8.19.21', 'known', 'shadow'],
  ])('%s', (_, primary, shadow, primaryVersion, shadowVersion, verdict, wrongSide) => {
    const comparison = compareAnswers(primary, shadow, { request, primaryVersion, shadowVersion });
    expect(comparison).toMatchObject({ verdict, wrongSide, divergence: 'long-overflow' });
  });
});

it('knows two partial answers of one release only if a known crash failed a shard of each', () => {
  const partial = (reason) => ({
    ...table('s:long', [null]),
    partial: true,
    shardFailure: { type: 'arithmetic_exception', reason },
  });
  const options = {
    request: { query: 'FROM t | STATS s = SUM(l)' },
    primaryVersion: '8.19.21',
    shadowVersion: '8.19.21',
  };
  const beside = (reason) => compareAnswers(partial('long overflow'), partial(reason), options);
  expect(beside('long overflow')).toMatchObject({ verdict: 'known', wrongSide: 'both' });
  expect(beside('something else').verdict).toBe('mismatch');
});
