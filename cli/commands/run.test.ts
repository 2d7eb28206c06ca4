import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { describeWithRealNode, runCli, temporaryFolder } from '../../test-support/index.ts';

const spec = (name: string, value: number) => `${name}\nROW a = 1;\n\na:i\n${value}\n;\n\n`;
const datasets = (name: string, n: number, more = {}) =>
  JSON.stringify({ [name]: { mapping: { properties: { n: { type: 'long' }, ...more } }, documents: [{ n }] } });

describe('run', () => {
  const files = {
    'specs/a.csv-spec': spec('good', 1) + spec('bad', 2) + spec('off-Ignore', 2),
    'specs/other.yml': 'a: 1',
  };

  it('shows a failure with its place, counts, and exits 1', async () => {
    const { code, stdout } = await runCli(['run', 'specs'], { cwd: temporaryFolder(files) });
    expect(stdout).toMatch(/a\.csv-spec:8 bad[^]*ROW a = 1[^]*»2[^]*»1[^]*1 passed, 1 failed, 1 skipped\n$/);
    expect(code).toBe(1);
  });

  it.each([[['--filter', '^good$']], [['--shard', '1/3']]])('selects by %j', async (flags) => {
    const result = await runCli(['run', 'specs', ...flags], { cwd: temporaryFolder(files) });
    expect(result).toMatchObject({ code: 0, stdout: '1 passed, 0 failed, 0 skipped\n' });
  });

  it.each([
    [['specs', '--record'], 'needs a real Elasticsearch'],
    [['specs', '--filter', 'nothing'], 'no test matches'],
    [['nowhere'], 'nowhere: no such file'],
    [['\u001b[2J'], '\\u001b[2J: no such file'],
    [['specs/other.yml'], 'there are no tests'],
  ])('cannot run %j', async (args, message) => {
    const result = await runCli(['run', ...args], { cwd: temporaryFolder(files) });
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  it("gives each folder its own data, and none of another's", async () => {
    const test = (n: number) => `t\nFROM i* | STATS n = SUM(n);\nn:long\n${n}\n;`;
    const cwd = temporaryFolder({
      ...{ 'a/datasets.json': datasets('i1', 1), 'a/inner/t.csv-spec': test(1) },
      ...{ 'b/datasets.json': datasets('i1', 2), 'b/t.csv-spec': test(2) },
      ...{ 'c/datasets.json': datasets('i2', 4), 'c/t.csv-spec': test(4) },
    });
    expect((await runCli(['run', '.'], { cwd })).stdout).toBe('3 passed, 0 failed, 0 skipped\n');
  });
});

describe('a server that fails midway', () => {
  it.each([
    ['hangs', () => {}, 'it was silent for 2 s'],
    ['dies', (response: ServerResponse) => response.destroy(), 'it closed the connection'],
  ])('ends the run if it %s, and keeps what was recorded', async (_, fail, cause) => {
    const server = createServer(async (request, response) => {
      if ((await text(request)).includes('fatal')) return fail(response);
      response.end('{"version":{"number":"8.19.21"},"columns":[{"name":"a","type":"integer"}],"values":[[1]]}');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
    const cwd = temporaryFolder({ 'a.csv-spec': 'one\nROW a = 1;\ntwo\nROW fatal = 1;\n' });
    const flags = ['--target', `http://me:secret@${address}`, '--record', '--request-timeout', '2s'];
    expect(await runCli(['run', '.', ...flags], { cwd })).toEqual({
      code: 2,
      stdout: '',
      stderr: `error: no response from http://${address}: ${cause}\nThe run stopped at a.csv-spec:3 two\n`,
    });
    expect(readFileSync(join(cwd, 'a.csv-spec'), 'utf8')).toBe(
      'one\nROW a = 1;\n\na:integer\n1\n;\ntwo\nROW fatal = 1;\n',
    );
  });
});

it.each([
  ['engine', '1 passed'],
  ['engine:8.19', '0 passed'],
])('diffs a 9.x primary against the shadow %s', async (shadow, outcome) => {
  const query = 'ROW a = 1 | INLINE STATS b = MAX(a)';
  expect((await runCli(['diff', '--query', query, '--primary', 'engine:9', '--shadow', shadow])).stdout).toContain(
    outcome,
  );
});

describeWithRealNode('run and diff on Elasticsearch', (node) => {
  const env = () => {
    const [username, password] = atob(node().connection?.authorization?.slice('Basic '.length) ?? '').split(':');
    return { ESQL_PARITY_USERNAME: username, ESQL_PARITY_PASSWORD: password };
  };
  const run = (cwd: string, ...flags: string[]) =>
    runCli(['run', '.', '--target', node().url!, ...flags], { cwd, env: env() });

  it('records what does not pass, keeps the rest, and follows a change of the data', async () => {
    const kept = `\ufeff${spec('good', 1)}`;
    const cwd = temporaryFolder({
      'a.csv-spec': `${kept}new\nFROM run_record;\nwrong\nROW a = b;\n`,
      'datasets.json': datasets('run_record', 5),
    });
    const recorded = (n: number) =>
      `${kept}new\nFROM run_record;\n\nn:long\n${n}\n;\nwrong\nROW a = b;\nerror:400 verification_exception: Found 1 problem\\nline 1:9: Unknown column [b]\n;\n`;
    expect((await run(cwd, '--record')).code).toBe(0);
    expect(readFileSync(join(cwd, 'a.csv-spec'), 'utf8')).toBe(recorded(5));
    expect((await runCli(['run', '.'], { cwd })).stdout).toBe('3 passed, 0 failed, 0 skipped\n');
    writeFileSync(join(cwd, 'datasets.json'), datasets('run_record', 6));
    expect((await run(cwd, '--record')).stderr).toContain('Corrected a.csv-spec new');
    expect(readFileSync(join(cwd, 'a.csv-spec'), 'utf8')).toBe(recorded(6));
  });

  it('does not replace a table by an error', async () => {
    const text = 't\nFROM run_absent;\nn:long\n1\n;';
    const cwd = temporaryFolder({ 'a.csv-spec': text });
    expect((await run(cwd, '--record')).code).toBe(1);
    expect(readFileSync(join(cwd, 'a.csv-spec'), 'utf8')).toBe(text);
  });

  it("leaves somebody else's index as it is", async () => {
    await node().request({ method: 'PUT', path: '/run_theirs/_doc/1?refresh', body: '{"n":7}' });
    const cwd = temporaryFolder({ 'a.csv-spec': 't\nFROM run_theirs;', 'datasets.json': datasets('run_theirs', 1) });
    expect(await run(cwd)).toMatchObject({ code: 2, stderr: expect.stringContaining('did not create') });
    expect(await node().query({ query: 'FROM run_theirs' })).toMatchObject({ rows: [[7n]] });
  });

  it('skips only the tests that need a field type which the node lacks', async () => {
    const cwd = temporaryFolder({
      'a.csv-spec': 'a\nFROM run_lacks | KEEP n;\nn:long\n1\n;\nb\nFROM run_lacks;\nn:long | x:double\n1 | null\n;',
      'datasets.json': datasets('run_lacks', 1, { x: { type: 'from_a_plugin' } }),
    });
    expect((await run(cwd)).stdout).toMatch(/lacks the field type from_a_plugin[^]*1 passed, 0 failed, 1 skipped/);
  });

  it('diffs queries on a data file', async () => {
    const cwd = temporaryFolder({
      'run_diff.csv': 'k,n\na,1\nb,2\na,3',
      'q.esql': 'FROM run_diff | STATS SUM(n) BY k;\nROW a = b',
    });
    const args = ['diff', 'q.esql', '--query', 'FROM run_diff', '--data', 'run_diff.csv', '--primary', node().url!];
    expect(await runCli(args, { cwd, env: env() })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('3 passed, 0 failed'),
    });
  });

  it('finds a difference between the two', async () => {
    await node().request({ method: 'PUT', path: '/run_only_there' });
    const { code, stdout } = await runCli(['diff', '--query', 'FROM run_only_there', '--primary', node().url!], {
      env: env(),
    });
    expect(stdout).toContain('success against 400 verification_exception');
    expect(code).toBe(1);
  });
});
