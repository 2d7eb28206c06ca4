import { describe, expect, it } from 'vitest';
import { newContext } from '../evaluation/index.ts';
import { Engine } from '../index.ts';
import { parseQuery } from '../syntax/index.ts';
import { diagnose, NO_SCHEMA } from './index.ts';

const { catalog } = new Engine().load('t', [], {
  mappings: { properties: { n: { type: 'integer' }, host: { properties: { name: { type: 'keyword' } } } } },
});
const diagnosed = (query, schema) =>
  diagnose(parseQuery(query, { dialect: '9' }), schema, newContext({ dialect: '9', now: 0n }));
const problems = (query, schema) =>
  diagnosed(query, schema).problems.map(({ source, message }) => `${source.text}: ${message.slice(0, 24)}`);

describe('with a schema', () => {
  it('reports every problem once, with its span, and none that follows from another', () => {
    const query = `FROM t | EVAL a = nope + 1, b = a * 2 | WHERE LENGTH(n) > b AND nope > 1
      | EVAL c = ROUND() | STATS m = MAX(c), k = NOPE(n) BY host.name | SORT m, k, n`;
    expect(problems(query, { catalog })).toEqual([
      'nope: Unknown column [nope]',
      'LENGTH(n): argument of [LENGTH(n)] ',
      'ROUND(): error building [round]: ',
      'NOPE(n): Unknown function [NOPE],',
      'n: Unknown column [n]',
    ]);
  });

  it('takes on trust only what a partial schema lets pass', () => {
    const schema = { catalog, trusts: (name) => !name.startsWith('host.') };
    const query = 'FROM t | WHERE user.id == "x" AND host.nam == "y"';
    expect(problems(query, schema)).toEqual(['host.nam: Unknown column [host.nam']);
    expect(diagnosed(query, schema).findings.trusted.map(({ name }) => name)).toEqual(['user.id']);
  });
});

describe('with none', () => {
  it.each([
    'FROM a, b:c | WHERE at > NOW() - 1 hour AND x + y > 2 AND s LIKE "a*" AND CIDR_MATCH(ip, "10.0.0.0/8")',
    'FROM a | EVAL d = at - 1 day, e = COALESCE(x, y) | WHERE DATE_DIFF("day", d, e) > 1 | KEEP d, z*',
    'FROM a | DISSECT s "%{k}" | ENRICH p ON k | LOOKUP JOIN l ON id | STATS SUM(w) BY BUCKET(at, 1 day), v',
    'FROM a | WHERE MATCH(s, "x") | EVAL m = MV_MAX(x) | WHERE STARTS_WITH(m, "a") | SORT m',
  ])('accepts %s', (query) => {
    expect(problems(query, NO_SCHEMA)).toEqual([]);
  });

  it.each([
    ['FROM a | DROP x | WHERE x > 1', 'x: Unknown column [x]'],
    ['FROM a | STATS c = COUNT(*) BY x | KEEP y*', 'y*: No matches found for pat'],
    ['FROM a | EVAL n = LENGTH(s) | EVAL u = TO_UPPER(n)', 'TO_UPPER(n): argument of [TO_UPPER(n)'],
    ['FROM a | EVAL u = SUBSTRING(s, 1.5)', 'SUBSTRING(s, 1.5): second argument of [SUBS'],
    ['FROM a | WHERE MAX(x) > 1', 'MAX(x): aggregate function [MAX('],
  ])('still finds the fault in %s', (query, problem) => {
    expect(problems(query, NO_SCHEMA)).toEqual([problem]);
  });

  it('lets what the engine lacks stand for a constant', () => {
    expect(problems('FROM a | EVAL q = TEXT_EMBEDDING("x", "m") | WHERE KNN(v, q)', NO_SCHEMA)).toEqual([]);
    expect(problems('FROM a | WHERE KNN(v, w)', NO_SCHEMA)).toHaveLength(1);
  });

  it('names what the engine lacks, and goes on', () => {
    const { findings, problems } = diagnosed('FROM a | STATS n = COUNT(*) BY c = CATEGORIZE(s) | KEEP x', NO_SCHEMA);
    expect(findings.unsupported.map(({ source }) => source.text)).toEqual(['CATEGORIZE(s)']);
    expect(problems).toHaveLength(1);
  });
});
