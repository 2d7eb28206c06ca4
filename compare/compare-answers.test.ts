import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareAnswers, JsonNumber, MAX_DIFFERENCES } from './index.ts';
import { determined, failure, table, warned } from './test-support/answers.ts';

const request = { query: 'FROM parcels' };
const compare = (primary, shadow, options = {}) => compareAnswers(primary, shadow, { request, ...options });
const kinds = (...args) => compare(...args).differences.map(({ kind }) => kind);
const verdict = (...args) => compare(...args).verdict;
const numbers = (...values) => table('n:integer', ...values.map((value) => [value]));

describe('failures', () => {
  const unknown = (name, place = '1:20') => `line ${place}: Unknown column [${name}]`;

  it.each([
    ['success', failure(unknown('a')), numbers(), '400 verification_exception against success'],
    [
      'type',
      failure('x', 'parsing_exception'),
      failure('x'),
      '400 parsing_exception against 400 verification_exception',
    ],
    ['place', failure(unknown('a')), failure(unknown('a', '2:3')), 'the error is at 1:20 against 2:3'],
    [
      'text',
      failure(unknown('a')),
      failure(unknown('b')),
      `the error says "${unknown('a')}" against "${unknown('b')}"`,
    ],
  ])('differ in %s', (_, primary, shadow, message) => {
    expect(compare(primary, shadow)).toEqual({ verdict: 'mismatch', differences: [{ kind: 'error', message }] });
  });

  it('agree whatever the order of the problems, and the ids of attributes', () => {
    const [a, b] = [unknown('a'), unknown('b', '1:30')];
    expect(verdict(failure(`Found 2 problems\n${a}\n${b}`), failure(`Found 2 problems\n${b}\n${a}`))).toBe('match');
    expect(verdict(failure('[1:35] bad [filter]'), failure('[1:28] bad [filter]'))).toBe('match');
    expect(verdict(failure('bad [n{f}#12]'), failure('bad [n{f}#907]'))).toBe('match');
  });

  it('agree whatever the order of the options that they list', () => {
    const listing = (options) => failure(`line 1:9: Invalid option [x] in [QSTR("a")], expected one of [${options}]`);
    expect(verdict(listing('boost, lenient'), listing('lenient, boost'))).toBe('match');
    expect(verdict(listing('boost, lenient'), listing('boost'))).toBe('mismatch');
  });

  it('count the place of a syntax error, and not its wording', () => {
    const syntax = (text) => failure(text, 'parsing_exception');
    const real = syntax("line 1:6: mismatched input '|' expecting {QUOTED_STRING, UNQUOTED_SOURCE}");
    expect(verdict(real, syntax("line 1:6: extraneous input '|' expecting ID"))).toBe('match');
    expect(verdict(real, syntax("line 1:7: extraneous input '|' expecting ID"))).toBe('mismatch');
  });

  it.each([
    ['unsupported', failure('CATEGORIZE', 'unsupported_by_engine', 501)],
    ['unsupported', failure('current license is non-compliant for function [categorize]')],
    ['skipped', failure('too many requests', 'circuit_breaking_exception', 429)],
    ['undetermined', { ...failure('long overflow', 'arithmetic_exception'), dependsOnRows: true }],
  ])('give %s for %j', (expected, answer) => {
    expect([verdict(numbers(1), answer), verdict(answer, numbers(1))]).toEqual([expected, expected]);
  });

  it('never take a partial answer for a whole one', () => {
    expect(kinds({ ...numbers(1), partial: true }, numbers(1))).toEqual(['partial']);
  });
});

describe('columns', () => {
  it('differ in name, number and order, and nothing further is checked', () => {
    expect(compare(table('a:long', [1n]), table('b:integer', [2])).differences).toEqual([
      { kind: 'columns', message: 'column 1: "a" against "b"', column: 0 },
    ]);
    expect(kinds(table('a:long'), table('a:long, b:long'))).toEqual(['columns']);
    expect(kinds(table('a:long, b:long'), table('b:long, a:long'))).toEqual(['columns', 'columns']);
  });

  it('differ in type, and in the original types where both sides give them', () => {
    const union = (originalTypes) => ({ ...table(''), columns: [{ name: 'a', type: 'unsupported', originalTypes }] });
    expect(kinds(table('a:long'), table('a:integer'))).toEqual(['types']);
    expect(kinds(union(['ip', 'long']), union(['ip', 'text']))).toEqual(['types']);
    expect(kinds(union(['ip', 'long']), union(['long', 'ip']))).toEqual([]);
    expect(kinds(union(['ip', 'long']), union(undefined))).toEqual([]);
  });
});

describe('cells', () => {
  const cellKinds = (type, a, b, certainty = { precision: 'exact' }) =>
    kinds(table(`x:${type}`, [a]), determined(table(`x:${type}`, [b]), { columns: [certainty] }));
  const float = { precision: 'float' };

  it.each([
    ['value', 'long', 2n ** 53n, 2n ** 53n + 1n],
    ['value', 'double', 0.3, 0.1 + 0.2],
    ['value', 'double', 0, -0],
    ['value', 'keyword', 'é', 'e\u0301'],
    ['null', 'keyword', null, ''],
    ['null', 'keyword', null, 'null'],
    ['null', 'integer', [1, 2], null],
    ['multivalue', 'integer', [1, 2], [2, 1]],
    ['multivalue', 'integer', [1, 1], 1],
    ['multivalue', 'integer', [1], 1],
    ['multivalue', 'keyword', ['a","b'], ['a', 'b']],
    ['value', 'geo_point', 'POINT (1.0 2.0)', 'POINT (1.00001 2.0)'],
    ['value', 'double', 1, 1.000001, float],
    ['value', 'double', Infinity, Number.MAX_VALUE, float],
    ['value', 'double', 1e-12, 0, float],
    ['multivalue', 'integer', [1, 1, 2], [2, 2, 1], { precision: 'exact', isSet: true }],
    ['value', 'long', 1000n, 1200n, { precision: 'approximate' }],
  ])('differ by %s: %s %s and %s', (kind, type, a, b, certainty) => {
    expect(cellKinds(type, a, b, certainty)).toEqual([kind]);
  });

  it.each([
    ['double', NaN, NaN],
    ['geo_point', 'POINT (1.0 2.0)', 'POINT (0.9999999403953552 1.9999999646097422)'],
    ['_source', { a: 1, b: new JsonNumber('2.50') }, { b: 2.5, a: 1 }],
    ['double', 0.3, 0.1 + 0.2, float],
    ['keyword', '0.3', '0.30000000000000004', float],
    ['double', 1e-12, 0, { ...float, absoluteError: 1e-9 }],
    ['keyword', ['a', 'b'], ['b', 'a'], { precision: 'exact', isSet: true }],
    ['long', 1000n, 1030n, { precision: 'approximate' }],
    ['date', null, '2024-01-01T00:00:00.000Z', { precision: 'volatile' }],
  ])('agree: %s %s and %s', (type, a, b, certainty) => {
    expect(cellKinds(type, a, b, certainty)).toEqual([]);
  });

  it('are named by row and column on both sides, although the rows are unordered', () => {
    const header = 'id:integer, kg:integer, zone:keyword';
    const primary = table(header, [1, 4, 'east'], [2, 9, 'east'], [3, 20, 'west']);
    const shadow = determined(table(header, [3, 20, 'west'], [1, 4, 'east'], [2, null, 'east']));
    expect(compare(primary, shadow).differences).toEqual([
      { kind: 'null', message: 'kg: 9 against null', column: 1, primaryRow: 1, shadowRow: 2 },
    ]);
  });
});

describe('rows', () => {
  it('are a bag: duplicates count', () => {
    expect(verdict(numbers(1, 2, 1), determined(numbers(1, 1, 2)))).toBe('match');
    expect(verdict(numbers(1, 2, 2), determined(numbers(1, 1, 2)))).toBe('mismatch');
  });

  it('are named when missing or extra', () => {
    const messages = (a, b) => compare(a, determined(b)).differences.map(({ message }) => message);
    expect(messages(numbers(1, 2), numbers(2))).toEqual(['2 rows against 1', 'missing row [1]']);
    expect(messages(numbers(2), numbers(2, 3))).toEqual(['1 row against 2', 'extra row [3]']);
  });

  it('move freely within a run of ties, and no further', () => {
    const shadow = determined(numbers(1, 2, 3, 4), { runs: [1, 2, 1] });
    expect(kinds(numbers(1, 3, 2, 4), shadow)).toEqual([]);
    expect(kinds(numbers(1, 2, 4, 3), shadow)).toEqual(['order']);
    expect(kinds(shadow, numbers(2, 1, 3, 4))).toEqual(['order']);
  });

  it('of the last run may be spares, each once', () => {
    const shadow = determined(numbers(1, 2, 3), { runs: [1, 2], spares: [[4], [5]] });
    expect(verdict(numbers(1, 5, 2), shadow)).toBe('match');
    for (const wrong of [numbers(4, 2, 3), numbers(1, 4, 4), numbers(1, 2, 6), numbers(1, 2), numbers(1, 2, 3, 4)]) {
      expect(verdict(wrong, shadow)).toBe('mismatch');
    }
  });

  it('are paired even where the nearest partner within the tolerance is the wrong one', () => {
    const columns = Array(2).fill({ precision: 'exact', absoluteError: 1 });
    const shadow = determined(table('a:double, b:double', [0, 1], [0.5, -1]), { columns });
    expect(verdict(table('a:double, b:double', [0, 0], [0.5, 2]), shadow)).toBe('match');
    expect(verdict(table('a:double, b:double', [0, 2], [0.5, 2]), shadow)).toBe('mismatch');
  });

  it('that the engine calls undetermined give that verdict only where they differ', () => {
    const shadow = determined(numbers(1), { undetermined: 'SAMPLE picks rows at random' });
    expect(compare(numbers(2, 3), shadow)).toMatchObject({
      verdict: 'undetermined',
      reason: 'SAMPLE picks rows at random',
    });
    expect(verdict(numbers(1), shadow)).toBe('match');
    expect(kinds(table('n:long', [1n]), shadow)).toEqual(['types']);
  });

  it('give a bounded list of differences', () => {
    const many = (from) => numbers(...Array.from({ length: 5000 }, (_, at) => from + at));
    expect(kinds(many(0), determined(many(5000)))).toHaveLength(MAX_DIFFERENCES);
  });

  it('match in any shuffle, and never once a cell is altered', () => {
    const cell = fc.oneof(fc.constant(null), fc.nat(3), fc.array(fc.nat(3), { minLength: 2, maxLength: 3 }));
    const shuffled = fc
      .array(fc.tuple(cell, cell), { minLength: 1, maxLength: 20 })
      .chain((rows) => fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })));
    const of = (rows) => table('a:integer, b:integer', ...rows);
    fc.assert(
      fc.property(shuffled, ([rows, others]) => {
        expect(verdict(of(others), determined(of(rows)))).toBe('match');
        expect(verdict(of(others.with(0, [others[0][0], 4])), determined(of(rows)))).toBe('mismatch');
      }),
    );
  });
});

describe('warnings', () => {
  const [failed, cause] = ['Line 1:9: evaluation of [a / 0] failed', 'Line 1:9: / by zero'];

  it('are a set', () => {
    expect(kinds(warned(numbers(), failed, cause, cause), determined(warned(numbers(), cause, failed)))).toEqual([]);
    expect(compare(warned(numbers(), failed), determined(warned(numbers(), cause))).differences).toEqual([
      { kind: 'warnings', message: `missing warning: ${failed}` },
      { kind: 'warnings', message: `extra warning: ${cause}` },
    ]);
  });

  it('may come and go at an optional place, unless they are required', () => {
    const optional = (answer, required) => determined(answer, { optionalAt: ['1:9'], required });
    expect(kinds(numbers(), optional(warned(numbers(), failed)))).toEqual([]);
    expect(kinds(warned(numbers(), failed), optional(numbers()))).toEqual([]);
    expect(kinds(warned(numbers(), 'Line 1:90: other'), optional(numbers()))).toEqual(['warnings']);
    expect(kinds(numbers(), optional(warned(numbers(), failed, cause), [failed]))).toEqual(['warnings']);
  });
});

describe("a spec's expectation", () => {
  it('is in order unless it says otherwise, or the engine knows of ties', () => {
    expect(kinds(numbers(1, 2), numbers(2, 1), { expectation: {} })).toEqual(['order']);
    expect(kinds(numbers(1, 2), numbers(2, 1), { expectation: { ignoreOrder: true } })).toEqual([]);
    expect(kinds(numbers(1, 2), determined(numbers(2, 1)), { expectation: {} })).toEqual([]);
  });

  it('holds for a volatile column too', () => {
    const shadow = determined(numbers(2), { columns: [{ precision: 'volatile' }] });
    expect(kinds(numbers(1), shadow, { expectation: {} })).toEqual(['value']);
  });

  it('may give doubles to a few digits', () => {
    const against = (x) =>
      kinds(table('x:double', [3.1416]), table('x:double', [x]), { expectation: { significantDigits: 5 } });
    expect([against(Math.PI), against(3.143)]).toEqual([[], ['value']]);
  });

  it('ignores the default limit', () => {
    const limited = warned(numbers(), 'No limit defined, adding default limit of [1000]');
    expect(kinds(numbers(), limited, { expectation: {} })).toEqual([]);
  });
});
