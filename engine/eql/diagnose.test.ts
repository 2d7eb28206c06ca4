import { expect, test } from 'vitest';
import { diagnoseEql, NO_SCHEMA } from '../index.ts';

const field = (name, type) => [name, { name, type, mappingType: type, mapping: {} }];
const fields = new Map([
  field('@timestamp', 'datetime'),
  field('event.category', 'keyword'),
  field('process.name', 'keyword'),
  field('process.pid', 'long'),
]);
const index = { name: 'logs', fields, objects: new Set(), nested: new Set() };
const partial = {
  catalog: { ...NO_SCHEMA.catalog, resolve: () => ({ indices: [index], missing: [] }) },
  trusts: (name) => !name.startsWith('process.'),
};
const diagnosed = (text, schema) => diagnoseEql(text, schema, { dialect: '8.19' });
const problemsOf = (text, schema = NO_SCHEMA) =>
  diagnosed(text, schema).problems.map(({ source, message }) => `${source.line}:${source.column} ${message}`);

test.each([
  'sequence by a, ?b with maxspan=5 m [x where c : "*\\\'"] by d with runs=2 ![y where e + 1 > 2] by f until [z where g] by h | tail 1',
  'sample [x where cidrMatch(a, "::/0")] by b [any where length(c) == 1 and d != null] by e',
])('takes %s without a schema', (text) => {
  expect(problemsOf(text)).toEqual([]);
});

test.each([
  ['sequence [a where true]', '1:1 A sequence requires a minimum of 2'],
  ['sequence [a where true]\n![b where true]', '2:1 [maxspan] is required'],
  ['sequence with maxspan=1s ![a where true] ![b where true]', '1:1 A sequence requires at least one positive'],
  ['sequence with maxspan=30 [a where true] [b where true]', '1:23 No time unit'],
  ['sequence with maxspan=1w [a where true] [b where true]', '1:23 Unrecognized time unit [w]'],
  ['sequence with maxspan=1s by k [a where true] [b where true]', '1:29 Please specify sequence [by] before'],
  ['sequence [a where true] with runs=101', '1:35 [runs] must be'],
  ['sequence [a where true] by k\n[b where true]', '2:1 Inconsistent number of join keys'],
  ['sample [a where true] [b where true]', '1:1 A sample must have at least one join key'],
  ['sample by k [a where true] [b where true] | head 1', '1:45 Samples do not support pipes'],
  ['join [a where true] [b where true]', '1:1 Queries using [join]'],
  ['a where b == "😀" and\n nope(c)', '2:2 Unknown function [nope]'],
  ['a where b == "😀" and = 1', '1:22 syntax error'],
  ['a where b == c', '1:14 Comparisons against fields'],
  ['a where b regex "("', '1:17 '],
])('refuses %s', (text, start) => {
  expect(problemsOf(text).map((problem) => problem.slice(0, start.length))).toEqual([start]);
});

test('gives every problem once, and what it took on trust', () => {
  const text = `sequence by process.nam
    [process where process.pid : "1" and user.name == "x"] by process.pid
    [file where process.pidd == 1] by process.name`;
  expect(problemsOf(text, partial)).toEqual([
    expect.stringMatching(/^1:13 Unknown column \[process.nam\], did you mean .*process.name/),
    expect.stringMatching(/^2:20 .*must be \[string\]/),
    expect.stringMatching(/^3:17 Unknown column \[process.pidd\]/),
    expect.stringMatching(/^3:39 Sequence key \[process.name\] type \[keyword\] is incompatible/),
  ]);
  expect(diagnosed(text, partial).trusted.map(({ name }) => name)).toEqual(['user.name']);
});
