import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Engine } from '../../engine/index.ts';
import { engineTarget, urlTarget } from '../../targets/index.ts';
import { mangled } from '../../test-support/index.ts';
import { Session } from '../session.ts';
import { readYamlFile } from './yaml-file.ts';

const run = (text: string) =>
  Promise.all(readYamlFile(text).cases.map((test) => test.run(new Session(engineTarget()), {})));
const query = (esql: string, options = '') => `do: { ${options} esql.query: { body: { query: '${esql}' } } }`;
const yaml = (...steps: string[]) => `test:\n${steps.map((step) => `  - ${step}\n`).join('')}`;
const ROW = query('ROW n = 9007199254740993, d = 1.5, s = "2024-01-01T00:00:00Z", e = null | LIMIT 1');
const INDEX = 'do: { index: { index: a, refresh: true, body: { n: 1 } } }';

describe('assertions', () => {
  it.each([
    ['match: { values.0.0: 9007199254740993 }', 'match: { values.0.0: 9007199254740992 }'],
    ['match: { values.0.2: 2024-01-01T00:00:00Z }', 'match: { values.0.1: "1.5" }'],
    ['match: { columns.0: { type: long, name: n } }', 'match: { columns.0: { name: n } }'],
    ['match: { values.0.2: "/^2024 - 01/" }', 'match: { values.0.2: /^01/ }'],
    ['match: { values.0.3: null }', 'match: { values.0.1: null }'],
    ['match: { $body.values: $body.values }', 'match: { columns.0: { name: $body.$_path, type: long } }'],
    [
      'match: { columns.0: { name: $body.columns.0.$_path, type: long } }',
      'match: { columns.1: { name: $body.columns.0.$_path } }',
    ],
    ['length: { columns: 4 }', 'length: { columns: 3 }'],
    ['is_true: values.0.1', 'is_true: values.0.3'],
    ['is_false: nothing.here', 'is_false: columns'],
    ['exists: is_partial', 'exists: constructor'],
    ['gt: { values.0.0: 9007199254740992 }', 'gt: { values.0.1: 1.5 }'],
    ['gte: { values.0.1: 1.5 }', 'gte: { values.0.1: 2 }'],
    ['lt: { values.0.1: 2 }', 'lt: { values.0.1: 1.5 }'],
    ['lte: { values.0.1: 1.5 }', 'lte: { values.0.3: 1 }'],
    ['contains: { columns: { name: d } }', 'contains: { columns: { name: d, type: long } }'],
    ['close_to: { values.0.1: { value: 1.4, error: 0.2 } }', 'close_to: { values.0.1: { value: 1.4, error: 0.05 } }'],
  ])('passes %s and fails %s', async (right, wrong) => {
    expect(await run(yaml(ROW, right, wrong))).toMatchObject([
      { verdict: 'mismatch', line: 4, differences: [{ kind: 'value' }] },
    ]);
  });
});

it.each([
  ['match', [ROW, 'set: { values.0.1: x }', query('ROW a = ${x} | LIMIT 1'), 'match: { values.0.0: $x }']],
  [
    'match',
    [
      'do: { esql.query: { body: { query: "ROW a = ? | LIMIT 1", params: [1.0] } } }',
      'match: { columns.0.type: double }',
    ],
  ],
  [
    'match',
    [
      'do: { headers: { Accept: text/csv }, esql.query: { body: { query: ROW a = 1 | LIMIT 1 } } }',
      'match: { $body: "a\\r\\n1\\r\\n" }',
    ],
  ],
  [
    'match',
    ['do: { indices.exists: { index: a } }', "is_false: ''", 'do: { indices.delete: { index: a, ignore: 404 } }'],
  ],
  ['match', [query('ROW a = b', 'catch: bad_request,'), 'match: { error.type: verification_exception }']],
  ['match', [query('ROW a = b', 'catch: /Unknown column/,')]],
  ['error', [query('ROW a = b', 'catch: /Unknown index/,')]],
  ['error', [query('ROW a = b', 'catch: missing,')]],
  ['error', [query('ROW a = 1', 'catch: bad_request,')]],
  ['error', [query('ROW a = b')]],
  ['warnings', [query('ROW a = 1')]],
  ['match', [query('ROW a = 1', 'warnings: ["No limit defined, adding default limit of [1000]"],')]],
  ['match', [query('ROW a = 1', 'warnings_regex: [No limit.*], allowed_warnings: [other],')]],
  ['warnings', [query('ROW a = 1', 'allowed_warnings_regex: [No limit],')]],
  ['warnings', [query('ROW a = 1 | LIMIT 1', 'warnings_regex: [No limit.*],')]],
  ['unsupported', ['do: { ml.info: {} }']],
  ['unsupported', ['requires: { test_runner_features: [spinning] }']],
  ['unsupported', ['requires: { cluster_features: gte_v8.100.0 }']],
  ['unsupported', ['requires: { capabilities: [{ method: POST, path: /_query, capabilities: [none_such] }] }']],
  [
    'match',
    [
      'requires: { cluster_features: [gte_v8.9.0], capabilities: [{ method: POST, path: /_query }] }',
      'skip: { version: " - 8.1.0" }',
    ],
  ],
  ['skipped', ['skip: { version: "8.2.0 - ", reason: changed }']],
  ['error', ['mtach: { a: 1 }']],
])('finds %s in %j', async (expected, steps) => {
  const [{ verdict, differences }] = await run(yaml(...steps));
  expect(differences.at(0)?.kind ?? verdict).toBe(expected);
});

it('lets a syntax error spoil only its own test', async () => {
  const outcomes = await run(`${yaml(ROW, 'match: { a: [ }')}---\n${yaml(ROW)}`);
  expect(outcomes).toMatchObject([{ verdict: 'mismatch', line: 3 }, { verdict: 'match' }]);
});

it('takes a quoted value whose later lines begin under its key', async () => {
  const step = 'do:\n      esql.query:\n        body:\n          query: "ROW a = 1\n          | LIMIT 1"';
  expect(await run(yaml(step, 'match: { values: [[1]] }'))).toMatchObject([{ verdict: 'match' }]);
});

it('leaves a URL alone unless it is disposable, and then starts each test clean', async () => {
  const engine = new Engine();
  await engine.request({ method: 'PUT', path: '/a/_doc/1?refresh', body: '{"n":1}' });
  const server = await engine.listen({ port: 0 });
  const session = new Session(await urlTarget({ url: server.url }));
  const template = 'do: { indices.put_index_template: { name: t, create: true, body: { index_patterns: [a] } } }';
  const [test] = readYamlFile(
    `setup:\n  - ${template}\n---\n${yaml(INDEX, query('FROM a | LIMIT 5'), 'length: { values: 1 }')}`,
  ).cases;
  try {
    expect(await test.run(session, {})).toMatchObject({
      verdict: 'skipped',
      reason: expect.stringContaining('--disposable'),
    });
    expect(engine.answer({ query: 'FROM a' })).toMatchObject({ rows: [[1n]] });
    expect(await test.run(session, { disposable: true })).toMatchObject({ verdict: 'match' });
    expect(await test.run(session, { disposable: true })).toMatchObject({ verdict: 'match' });
  } finally {
    await session.target.close();
    await server.close();
  }
});

it('diffs each query of a test, and ignores its assertions', async () => {
  const [test] = readYamlFile(yaml(INDEX, query('FROM a'), 'length: { values: 9 }', query('FROM b'))).cases;
  const outcomes = await test.diff(new Session(engineTarget()), new Session(engineTarget()), {});
  expect(outcomes).toMatchObject([
    { verdict: 'match', line: 3, shadow: { rows: [[1n]] } },
    { verdict: 'match', line: 5 },
  ]);
});

it('gives any mangled file outcomes, and no crash', async () => {
  const steps = [
    'skip: { version: "1.0 - 2.0" }',
    INDEX,
    'set: &s { _id: id }',
    'set: *s',
    query('FROM a', 'catch: /a(b)/,'),
    'close_to: { $id.a: { value: 0x1, error: .5 } }',
  ];
  const property = fc.asyncProperty(mangled(yaml(...steps)), async (text) => {
    for (const { verdict, differences } of await run(text)) expect(differences.length > 0).toBe(verdict === 'mismatch');
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});
