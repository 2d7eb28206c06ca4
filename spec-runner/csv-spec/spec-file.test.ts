import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Answer, Cell, Success } from '../../engine/index.ts';
import { engineTarget } from '../../targets/index.ts';
import { mangled, temporaryFolder } from '../../test-support/index.ts';
import { readSuite, runSuite, type RunOptions } from '../index.ts';
import { readSpec } from './read-spec.ts';
import { withRecordings } from './record.ts';
import { SpecError, type SpecTest } from './spec-test.ts';
import { formatSpecTest } from './write-test.ts';

async function run(text: string, options?: RunOptions) {
  const suite = await readSuite([join(temporaryFolder({ 'a.csv-spec': text }), 'a.csv-spec')]);
  return (await runSuite(suite, engineTarget(), options)).results;
}

const BY_ZERO =
  'warning:Line 1:9: evaluation of [1/0] failed, treating result as null. Only first 20 failures recorded.';

it('reads the directives of Elastic that shape a request or rule out a target', async () => {
  const [{ test }] = readSpec('a\nrequest_time_filter: 2024-01-01, 2024-02-01\nSET a = 1\\;\nFROM t;\n;');
  expect(test.request).toEqual({
    query: 'SET a = 1;\r\nFROM t',
    filter: { range: { '@timestamp': { gte: '2024-01-01', lte: '2024-02-01' } } },
  });
  const results = await run(
    'a\nmissing_capability_coordinator: space\nROW a = 1;\n;\nb\nrequired_capability_coordinator: none\nROW a = 1;\n;',
  );
  expect(results.map(({ verdict }) => verdict)).toEqual(['skipped', 'unsupported']);
});

describe('judging', () => {
  it.each([
    ['match', 'ROW a = 1, b = "x";\na:i | b : S\n1 | "x"'],
    ['value', 'ROW a = 1;\na:integer\n2'],
    ['match', 'pragma: page_size=1\nROW a = 1;\ndocuments_found: 0\na:integer\n1'],
    ['match', 'ROW a = 1 /* one\\;\n*/;\na:integer\n1'],
    ['match', 'required_capability_coordinator: space\nmissing_capability_data_node: none\nROW a = 1;\na:integer\n1'],
    ['null', 'ROW a = 1;\na:integer\nNULL'],
    ['columns', 'ROW a = 1;\nb:integer\n1'],
    ['types', 'ROW a = 1;\na:double\n1'],
    ['rows', 'ROW a = 1;\na:integer'],
    ['match', 'ROW a = 1;\na:long\n1'],
    ['value', 'ROW a = 9007199254740993;\na:long\n9007199254740992'],
    ['value', 'ROW a = 1.00000001;\na:double\n1'],
    ['match', 'ROW a = ["a,b", ""];\na:keyword\n[a\\,b, ""]'],
    ['multivalue', 'ROW a = [1, 2];\na:integer\n[2, 1]'],
    ['match', 'ROW a = "a\\nb", b = "|";\na:keyword | b:keyword\na\\nb | "|"'],
    ['match', 'ROW a = TO_DATETIME("2024-01-01T00:00:00Z");\na:dt\n2024-01-01T01:00+01:00'],
    ['match', 'ROW a = TO_IP("::1"), b = TO_GEOPOINT("POINT (1 2)");\na:ip | b:geo_point\n0:0::1 | POINT(1 2)'],
    ['match', 'ROW a = 5, b = "x";\na:integer | b:keyword\n1..5 | {any}'],
    ['value', 'ROW a = 6;\na:integer\n1..5'],
    ['order', 'ROW a = [1, 2] | MV_EXPAND a | SORT a;\na:integer\n2\n1'],
    ['match', 'ROW a = [1, 2] | MV_EXPAND a | SORT a;\nignoreOrder:true\na:integer\n2..3\n1'],
    ['warnings', 'ROW a = 1/0;\na:integer\nnull'],
    ['warnings', `ROW a = 1;\n${BY_ZERO}\na:integer\n1`],
    ['match', `ROW a = 1/0;\n${BY_ZERO}\nwarning:Line 1:9: java.lang.ArithmeticException: / by zero\na:integer\nnull`],
    ['match', 'ROW a = "x"::long;\nwarningRegex:of \\[\\\\\\"x\nwarningRegex:Exception\na:long\nnull'],
    ['warnings', 'ROW a = 1/0;\nwarningRegex:by zero\na:integer\nnull'],
    ['match', 'ROW a = b;\nerror:Unknown column [b]'],
    ['error', 'ROW a = b;\nerror:Unknown column [c]'],
    ['error', 'ROW a = b;\nerror:400 parsing_exception: Unknown column [b]'],
    ['error', 'ROW a = 1;\nerror:400'],
    ['error', 'ROW a = 1;'],
    ['match', 'request: {"params": [1.0]}\nROW a = ?;\na:double\n1'],
    ['unsupported', 'required_capability: no_such_thing\nROW a = 1;\na:integer\n2'],
  ])('finds %s in %j', async (expected, body) => {
    const [{ verdict, differences }] = await run(`name\n${body}\n;\n`);
    expect(differences.at(0)?.kind ?? verdict).toBe(expected);
  });

  it('is stricter or looser on request', async () => {
    expect((await run('t\nROW a = 1;\na:long\n1\n;', { strictTypes: true }))[0].verdict).toBe('mismatch');
    expect((await run('t\nROW a = 1.00000001;\na:double\n1\n;', { digits: 7 }))[0].verdict).toBe('match');
  });

  it('skips by name and by version, and tells repeated names apart', async () => {
    const names = ['a-Ignore', 'b#[skip:8.19.0-, reason:new]', 'b#[skip:-8.9.99]'];
    const results = await run(names.map((name) => `${name}\nROW a = 1;\na:integer\n1\n;\n`).join(''));
    expect(results.map(({ verdict }) => verdict)).toEqual(['skipped', 'skipped', 'match']);
    expect(new Set(results.map(({ id }) => id)).size).toBe(3);
  });

  it.each([
    ['a:whole\n1', 3, 'unknown type "whole"'],
    ['a:integer\n1 | 2', 4, 'the row has 2 cells'],
    ['a:integer\none', 4, '"one" in column a'],
    ['ignoreOrder:yes\na:integer\n1', 3, 'true or false'],
  ])('names the line of the fault in %j, and runs the next test', async (table, line, cause) => {
    const [bad, good] = await run(`bad\nROW a = 1;\n${table}\n;\ngood\nROW a = 1;\na:integer\n1\n;`);
    expect(bad).toMatchObject({
      verdict: 'mismatch',
      line,
      differences: [{ message: expect.stringContaining(cause) }],
    });
    expect(good.verdict).toBe('match');
  });

  it.each([
    ['ROW a = 1, b = 2;\na:i | b:i\n1 | 2', 1, 'the table lacks its closing ;'],
    ['ROW a = "x";\na:keyword\nx', 1, 'the table lacks its closing ;'],
    ['ROW a = 1\na:integer\n1\n;', 3, 'the query lacks its ;'],
    ['ROW a = 1;\na\n1\n;', 3, 'expected name:type in the header, found "a"'],
  ])('loses no test, and makes up none, after %j', async (body, line, cause) => {
    expect(await run(`bad\n${body}\ngood\nrequest_stored: skip\nROW a = 1\n;\na:integer\n1\n;`)).toMatchObject([
      { name: 'bad', line, differences: [{ message: expect.stringContaining(cause) }] },
      { name: 'good', verdict: 'match' },
    ]);
  });

  it('takes rows that look like a test for rows', async () => {
    const text = 't\nROW a = ["x", "FROM y;"] | MV_EXPAND a;\na:keyword\nx\nFROM y;\n;\n';
    expect(await run(text + text)).toMatchObject([{ verdict: 'match' }, { verdict: 'match' }]);
  });
});

describe('writing', () => {
  const awkward = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 5 }),
    fc
      .array(
        fc.constantFrom(
          ...'|",;#[]:\\\n\r '.split(''),
          'null',
          '//',
          '{any}',
          '{json}',
          '{none}',
          'warning:',
          'error:',
          'n',
          'FROM',
        ),
        { maxLength: 4 },
      )
      .map((parts) => parts.join('')),
  );
  const cell = (value: fc.Arbitrary<Cell>) =>
    fc.oneof(value, fc.constant(null), fc.array(value, { minLength: 2, maxLength: 3 }));
  const row = fc.tuple(cell(awkward), cell(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)), cell(fc.double()));

  it('gives a test that reads back as the same query and answer', () => {
    const property = fc.property(awkward, awkward, fc.array(row, { maxLength: 3 }), (text, name, rows) => {
      const columns = [
        { name, type: 'keyword' },
        { name: 'l', type: 'long' },
        { name: 'd', type: 'double' },
      ];
      const answer: Success = { ok: true, columns, rows, warnings: [`Line 1:1: ${text.toWellFormed()}`] };
      const request = { query: `ROW a = """${text}"""`, locale: text };
      const entries = readSpec(formatSpecTest({ name, comment: text, request, answer }));
      expect(entries).toHaveLength(1);
      expect(entries[0].test).toMatchObject({ request, warnings: answer.warnings, table: { columns, rows } });
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });

  it('gives an error that reads back', () => {
    const property = fc.property(awkward, (reason) => {
      const answer: Answer = { ok: false, status: 400, type: 'parsing_exception', reason };
      const [{ test }] = readSpec(formatSpecTest({ name: 'a', request: { query: reason }, answer }));
      expect(test).toMatchObject({
        request: { query: reason },
        error: { status: 400, type: answer.type, text: reason },
      });
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('records around comments, in the line ends of the file', () => {
    const crlf = (text: string) => text.replaceAll('\n', '\r\n');
    const text = crlf('a\nROW a = 1;\nwarning:old\n\n// tag\na:i\n7\n// end\n;\n\nb\nROW a = 1;');
    const answer: Answer = { ok: true, columns: [{ name: 'a', type: 'integer' }], rows: [[1]], warnings: [] };
    const recordings = readSpec(text).map(({ test }) => ({ test: test as SpecTest, answer }));
    expect(withRecordings(text, recordings)).toBe(
      crlf('a\nROW a = 1;\n\n// tag\na:integer\n1\n// end\n;\n\nb\nROW a = 1;\n\na:integer\n1\n;\n'),
    );
  });
});

it('reads any mangled file as tests and faults with a line', () => {
  const sample = `a#[skip:-8.1.0, reason:x]\nrequest: {"params":[1]}\nROW a = ?;\nignoreOrder:true\nwarningRegex:\\Qa\\E(b)\n
    a:l | b:dt | c:ip | d:geo_point | e:k\n[1, 2..3] | 2024-01-01T00:00+01:00 | ::1 | POINT (1 2) | {json}"x"\n;\nb\nROW b;\nerror:400 x\\n\n;`;
  const property = fc.property(mangled(sample), (text) => {
    for (const { test } of readSpec(text)) if (test instanceof SpecError) expect(test.line).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
