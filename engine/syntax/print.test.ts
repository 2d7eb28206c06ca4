import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseQuery, printExpression, printQuery, quoteName, quoteString } from './index.ts';

const withoutSources = (value) => {
  if (value instanceof Map) return withoutSources([...value]);
  if (Array.isArray(value)) return value.map(withoutSources);
  if (typeof value !== 'object' || value === null) return value;
  const members = Object.entries(value).filter(([key]) => key !== 'source');
  return Object.fromEntries(members.map(([key, member]) => [key, withoutSources(member)]));
};
const treeOf = (query) => withoutSources(parseQuery(query, { dialect: '9' }));
const reprinted = (query) => printQuery(parseQuery(query, { dialect: '9' }));

const anyText = fc.string({ unit: fc.constantFrom(...'ab_@1. *`"\\\n\t|/😀'), minLength: 1, maxLength: 5 });
const name = fc.oneof(anyText, fc.constantFrom('a', 'a.b', 'by', 'x.null', 'as', '@timestamp'));
const literal = (type, value) => value.map((it) => ({ kind: 'literal', type, value: it }));
const operation = (operators, ...args) =>
  fc.record({
    kind: fc.constant('operation'),
    operator: fc.constantFrom(...operators.split(',')),
    args: fc.tuple(...args),
  });

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      name.map((it) => ({ kind: 'name', name: it })),
      literal('integer', fc.integer()),
      literal('long', fc.bigInt(2n ** 31n, 2n ** 63n - 1n)),
      literal('double', fc.double({ noNaN: true, noDefaultInfinity: true })),
      literal('keyword', fc.oneof(anyText, fc.array(anyText, { minLength: 2, maxLength: 3 }))),
      literal('boolean', fc.boolean()),
      literal(
        'time_duration',
        fc.bigInt(-5000n, 5000n).map((millis) => millis * 1_000_000n),
      ),
      literal('null', fc.constant(null)),
    ),
    operation('+,-,*,/,%,==,!=,<,<=,>,>=,and,or', tie('expression'), tie('expression')),
    operation('not,negate,is null,is not null', tie('expression')),
    operation('in', tie('expression'), tie('expression'), tie('expression')),
    operation('like,rlike', tie('expression'), literal('keyword', fc.constantFrom('a*', '"'))),
    tie('expression').map((value) => ({ kind: 'cast', value, type: 'long' })),
    fc.tuple(tie('expression'), tie('expression')).map((args) => ({ kind: 'call', name: 'POW', args })),
  ),
}));

test('a printed expression parses into the same tree', () => {
  const property = fc.property(expression, (tree) => {
    expect(treeOf(`ROW a = 1 | WHERE ${printExpression(tree)}`).commands[1].condition).toEqual(tree);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('any name and any string stay what they are in every command', () => {
  const property = fc.property(name, anyText, (column, text) => {
    const quoted = quoteName(column);
    const query = `ROW ${quoted} = ${quoteString(text)} | KEEP ${quoted} | RENAME ${quoted} AS ${quoted} | MV_EXPAND ${quoted}`;
    expect(treeOf(query).commands).toMatchObject([
      { fields: [{ name: column, value: { value: text } }] },
      { columns: [{ kind: 'name', name: column }] },
      { renamings: [{ from: { name: column }, to: column }] },
      { column: { name: column } },
    ]);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test.each([
  'FROM logs-*, -logs-old, "<a-{now/d}>", "metadata" METADATA _id, _score',
  'SHOW INFO | LIMIT 3 | SAMPLE 0.5',
  'ROW a = [1, 2], 3 days | EVAL b = -(1), -a, (a + 1) * 2 | SORT a DESC, b NULLS FIRST, c DESC NULLS LAST',
  'FROM t | KEEP *, a*, `a b`*`.`, *x.y | DROP `*` | RENAME a AS `as`',
  'FROM t | STATS n = COUNT(*) WHERE a > 1, MAX(b) BY c, d = BUCKET(e, 1 months) | STATS BY n',
  'FROM t | WHERE a : "x" AND MATCH(b, "y", {"fuzziness": 1}) AND c LIKE ("a", "b")',
  'FROM t | DISSECT (a + 1) "%{b} %{+b}" APPEND_SEPARATOR = "-" | GROK a "%{WORD:c}", "%{INT:d}"',
  'FROM t | ENRICH _remote:p ON a WITH b, c = d | ENRICH "on" | LOOKUP JOIN l ON a, b',
  'FROM t | INLINE STATS MAX(a) BY b | FORK (KEEP a | LIMIT 1) (ENRICH p) (WHERE (a OR b) AND c)',
])('prints %s as it is written', (query) => {
  expect(reprinted(query)).toBe(query);
});

test('a value without a literal of its type gets a cast', () => {
  const print = (type, value) => printExpression({ kind: 'literal', type, value });
  expect(print('long', 1n)).toBe('1::long');
  expect(print('datetime', 0n)).toBe('"1970-01-01T00:00:00.000Z"::datetime');
  expect(print('version', ['1.2', '3'])).toBe('["1.2", "3"]::version');
  expect(print('ip', null)).toBe('null::ip');
});
