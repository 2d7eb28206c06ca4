import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mangled } from '../../test-support/index.ts';
import { ElasticsearchError, Engine } from '../index.ts';
import { isSyntaxErrorText, parseQuery, printQuery } from './index.ts';

function errorOf(query, options?) {
  try {
    parseQuery(query, options);
    return undefined;
  } catch (error) {
    expect(error).toBeInstanceOf(ElasticsearchError);
    return error;
  }
}

describe.each(['8.19', '9'])('in dialect %s', (dialect) => {
  test.each([
    'FROM a*, -"<b-{now/d}>", c::data METADATA _id | LOOKUP JOIN l ON k | ENRICH _any:p ON a WITH b = c | LIMIT ?n',
    'ROW a = [1, -2.5e3], `b``` = """x""" | EVAL c = NOT a::int IN (1, ?n) /* x */ OR b LIKE ("a*", "?") // y',
    'FROM a | STATS ??f(b, {"c": 1}) WHERE d : 1 day BY e | SORT e DESC NULLS LAST | KEEP ?p, `f`* | RENAME e AS g',
    'ROW a = "x" | DISSECT a "%{+b/1->} %{?c}" APPEND_SEPARATOR = "-" | GROK a """(?<d>[a-z]+)\\s%{INT:e:int}"""',
    'FROM a | FORK (WHERE (b) | DROP c) (INLINE STATS FIRST(b, c)) | WHERE b RLIKE ("a", ?f)',
  ])('a mangled %s parses, or is refused', (query) => {
    const params = [{ n: 1 }, { f: 'max' }, { p: { pattern: 'a*' } }];
    const property = fc.property(mangled(query), (text) => {
      expect([undefined, 400, 501]).toContain(errorOf(text, { dialect, params })?.status);
    });
    fc.assert(property, { seed: 3, numRuns: 400 });
  });
});

test.each([
  ['ROW a = 1 |', /^syntax error: expected WHERE, EVAL, .*, but found the end of the query$/],
  ['ROW a = 1 + | LIMIT 1', /^syntax error: expected an expression, but found \[\|\]$/],
  ["ROW a = 'x'", /^syntax error: strings are written in double quotes/],
])('words the syntax error of %s for a person', (query, wording) => {
  const { message, problems } = errorOf(query);
  expect(problems[0].message).toMatch(wording);
  expect(isSyntaxErrorText(message)).toBe(true);
});

// The texts are those of Elasticsearch 8.19.21.
test.each([
  ['ROW x = ABS(1 | LIMIT 1', "line 1:15: no viable alternative at input 'ABS(1 |'"],
  ['ROW a = 1 | WHERE a > 0 AND a < < 2', "line 1:33: no viable alternative at input 'a < <'"],
  [
    'ROW a = 1 | KEP a',
    "line 1:13: mismatched input 'KEP' expecting {'completion', 'dissect', 'drop', 'enrich', 'eval', 'grok', 'keep', 'limit', 'mv_expand', 'rename', 'sample', 'sort', 'stats', 'where', 'lookup', 'change_point'}",
  ],
  [
    'ROW a = 1 | EVAL b = a c, d = 1',
    "line 1:24: mismatched input 'c' expecting {<EOF>, '|', 'and', '::', ',', '.', 'or', '+', '-', '*', '/', '%'}",
  ],
  ['ROW a = 1 | KEEP a b', "line 1:20: extraneous input 'b' expecting <EOF>"],
  [
    'ROW a = 1 | KEEP , a',
    "line 1:18: extraneous input ',' expecting {'?', '??', NAMED_OR_POSITIONAL_PARAM, NAMED_OR_POSITIONAL_DOUBLE_PARAMS, ID_PATTERN}",
  ],
  ['FROM | LIMIT 1', "line 1:6: mismatched input '|' expecting {QUOTED_STRING, UNQUOTED_SOURCE}"],
  ['FROM birds LIMIT 1', "line 1:12: mismatched input 'LIMIT' expecting {<EOF>, '|', ',', '[', 'metadata'}"],
  ["ROW a = 'x'", "line 1:9: token recognition error at: '''"],
])('words the syntax error of %s as the node does', (query, reason) => {
  expect(errorOf(query).message).toBe(reason);
});

test('tells the syntax errors of Elasticsearch from its other parsing errors', () => {
  expect(isSyntaxErrorText("line 1:9: extraneous input 'c' expecting <EOF>")).toBe(true);
  expect(isSyntaxErrorText('line 1:9: Unknown data type named [c]')).toBe(false);
});

describe('limits', () => {
  const engine = new Engine();
  // The longest of each form that Elasticsearch 8.19.21 takes.
  test.each([
    ['sums', 298, (n) => `ROW a = ${'1 + '.repeat(n)}1`],
    ['calls', 298, (n) => `ROW a = ${'ABS('.repeat(n)}1${')'.repeat(n)}`],
    ['negations', 298, (n) => `ROW a = ${'NOT '.repeat(n)}true`],
    ['parentheses', 149, (n) => `ROW a = ${'('.repeat(n)}1${')'.repeat(n)}`],
    ['casts', 298, (n) => `ROW a = 1${'::int'.repeat(n)}`],
    ['commands', 500, (n) => `ROW a = 1${' | EVAL a = a + 1'.repeat(n)}`],
  ])('on %s', (_, most, queryOf) => {
    expect(engine.answer({ query: queryOf(most) }).ok).toBe(true);
    for (const count of [most + 1, 20_000]) {
      expect(errorOf(queryOf(count)).message).toMatch(/^line -1:-1: ES\|QL statement exceeded the maximum/);
    }
  });

  test('on the length of a query', () => {
    expect(errorOf(`ROW a = "${'x'.repeat(999_990)}"`)).toBeUndefined();
    expect(errorOf(`ROW a = "${'x'.repeat(999_991)}"`).message).toContain('too large [1000001 characters > 1000000]');
  });

  test.each([
    ['escapes', `ROW a = "${'\\n'.repeat(400_000)}"`],
    ['an unclosed name', `ROW \`${'a``'.repeat(300_000)}`],
    ['overlapping comment marks', `ROW a = 1 ${'/*'.repeat(400_000)}`],
    ['unclosed comments', `ROW a = 1 ${'/* '.repeat(300_000)}`],
    ['an index name', `FROM ${'a/'.repeat(400_000)}`],
    ['a column pattern', `ROW a = 1 | KEEP ${'a*'.repeat(400_000)}`],
  ])('very long %s parses, or is refused', (_, query) => {
    expect([undefined, 400]).toContain(errorOf(query)?.status);
  });
});

test.each([
  'SET time_zone = "UTC"; ROW a = 1',
  "PROMQL step=1m sum by (host) (rate(a{b='c'}[5m]))",
  'FROM a | FORK (RERANK "x" ON b WITH {"inference_id": "m"}) (LIMIT 1) | FUSE',
  'FROM a, (FROM b | LIMIT 1)',
  'FROM a | WHERE b IN (FROM c | KEEP b)',
  'FROM a | LIMIT 1 BY b',
  'FROM a | LOOKUP JOIN l ON b == c AND d > e',
  'FROM a | LIMIT 9 | MMR [1, 2] ON v LIMIT 2 WITH {"lambda": 0.5}',
  'ROW a = "u"::geohash',
])('%s is read and printed in dialect 9, and a mistake in 8.19', (query) => {
  const printed = (text) => printQuery(parseQuery(text, { dialect: '9' }));
  expect(printed(printed(query))).toBe(printed(query));
  expect(errorOf(query)).toMatchObject({ status: 400 });
});

test('a command that the engine only recognises is unsupported', () => {
  expect(errorOf('FROM a | DEDUP', { dialect: '9' })).toMatchObject({ status: 501 });
});

test('the words of later commands are plain names elsewhere', () => {
  expect(errorOf('FROM ts | EVAL set = fuse IN (from, row) | KEEP TS', { dialect: '9' })).toBeUndefined();
});
