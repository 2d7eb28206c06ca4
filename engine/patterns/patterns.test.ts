import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mangled } from '../../test-support/index.ts';
import { Budget, ElasticsearchError, ValueFailure } from '../common/index.ts';
import { dissectExtractor, grokExtractor, javaReplacer, compileLuceneRegexp, compileWildcard } from './index.ts';
import { withinPatternTime } from './limits.ts';

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });
const unsupportedMapping = expect.objectContaining({ status: 501 });

test('a wildcard pattern matches what its regular expression does', () => {
  const property = fc.property(
    textOf('aB😀**?', 6),
    textOf('aAbB😀', 6),
    fc.boolean(),
    (pattern, text, caseInsensitive) => {
      const plain = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`, caseInsensitive ? 'ui' : 'u');
      expect(compileWildcard(pattern, { caseInsensitive }).finish()(text)).toBe(plain.test(text));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("Lucene's operators combine languages as sets", () => {
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'b', '.', '[^a]'),
      fc.tuple(tie('pattern'), fc.constantFrom('', '|'), tie('pattern')).map((parts) => `(${parts.join('')})`),
      fc
        .tuple(tie('pattern'), fc.constantFrom('*', '+', '?', '{2}', '{1,2}'))
        .map(([part, count]) => `(${part}${count})`),
    ),
  }));
  const property = fc.property(pattern, pattern, textOf('abc', 5), (first, second, text) => {
    const [inFirst, inSecond] = [first, second].map((part) => new RegExp(`^${part}$`).test(text));
    expect(compileLuceneRegexp(first).finish()(text)).toBe(inFirst);
    expect(compileLuceneRegexp(`${first}&~${second}`).finish()(text)).toBe(inFirst && !inSecond);
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

test('an interval holds the numbers between its bounds', () => {
  const property = fc.property(fc.nat(99), fc.integer({ min: 100, max: 1200 }), fc.nat(1300), (low, high, value) => {
    expect(compileLuceneRegexp(`<${low}-${high}>`).finish()(String(value))).toBe(low <= value && value <= high);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

describe.each([
  ['DISSECT', '[%{a->}] %{+a/2},%{?b} %{c}', (pattern) => dissectExtractor(pattern, '-', new Budget())],
  [
    'GROK',
    String.raw`(?i)^%{WORD:a}(?<b>[^\d-]{1,3}+)?(?<=x)\k<b>|%{INT:c:int}`,
    (pattern) => grokExtractor([pattern]),
  ],
  ['RLIKE', String.raw`~(a|"b")+&[^\d-]{1,3}<1-20>@#?\.`, (pattern) => compileLuceneRegexp(pattern).finish()],
  [
    'REPLACE',
    String.raw`(?ix)(?<n>[a-z&&[^\p{Lu}]]{1,3}+)\1(?<!\x41)\Qa.\E$`,
    (pattern) => (text) => javaReplacer(pattern)(text, '${n}$1', new Budget()),
  ],
])('%s', (_, sample, compile) => {
  const statusOf = (pattern) => {
    try {
      withinPatternTime(new Budget(), () => compile(pattern)('[ab] 12,x abab'));
      return 200;
    } catch (error) {
      if (error instanceof ValueFailure) return 200;
      if (error instanceof ElasticsearchError) return error.status;
      throw error;
    }
  };

  test('runs or refuses a mangled pattern', () => {
    const property = fc.property(
      mangled(sample),
      (pattern) => void expect([200, 400, 501]).toContain(statusOf(pattern)),
    );
    fc.assert(property, { seed: 4, numRuns: 400 });
  });

  test.each(['(', '[', '~', '%{', '%{a} ', 'a+', '\\k<', '(?<'])('survives %s many times over', (piece) => {
    expect([200, 400, 501]).toContain(statusOf(piece.repeat(5000)));
  });
});

test('a match that would take for ever is stopped', () => {
  const text = `${'a'.repeat(64)}!`;
  const [grok, replace] = [grokExtractor(['^(a+)+$']), javaReplacer('(a|aa)+$')];
  expect(() => withinPatternTime(new Budget({ timeoutMillis: 50 }), () => grok(text))).toThrow('[50ms]');
  expect(() => withinPatternTime(new Budget({ timeoutMillis: 50 }), () => replace(text, '', new Budget()))).toThrow(
    '[50ms]',
  );
  expect(withinPatternTime(new Budget(), () => replace('baa', '-', new Budget()))).toBe('b-');
});

test.each([
  ['a pattern for one product', () => grokExtractor(['%{HAPROXYHTTP}'])],
  ['captures from different rounds', () => grokExtractor(['(?:(?<a>x)|(?<b>y))+'])],
  ['a group from an earlier round', () => javaReplacer('(?:(x)|y)+')('xy', '$1')],
  ['a reference to an optional group', () => javaReplacer(String.raw`(x)?y\1`)],
  ['a conditional group', () => grokExtractor(['(?<a>x)?(?(<a>)y|z)'])],
  ['a Unicode block', () => javaReplacer(String.raw`\p{InGreek}`)],
])('%s is not guessed at', (_, run) => {
  expect(run).toThrow(unsupportedMapping);
});
