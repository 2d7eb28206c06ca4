import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { runCli, temporaryFolder } from '../../test-support/index.ts';

async function ask(files: Record<string, string | Buffer>, args: string[], input?: string) {
  const { stdout, ...rest } = await runCli(['query', '--format', 'csv', ...args], {
    input,
    cwd: temporaryFolder(files),
  });
  return { rows: stdout.split('\r\n').slice(0, -1), ...rest };
}

describe('query', { timeout: 30_000 }, () => {
  it('joins the rotated parts of a log, and keeps indentation', async () => {
    const files = { 'web.log': '10:00:01 up\r\n\r\n  at main\r\n', 'web.log.1.gz': gzipSync('09:00:00 old\n') };
    const { rows } = await ask(files, ['FROM web | SORT message | LIMIT 9', '--data', '.']);
    expect(rows).toEqual(['message', '  at main', '09:00:00 old', '10:00:01 up']);
  });

  it('stops at a bad line of a pipe, or skips and counts it', async () => {
    const input = '> start\n{"n":1,"e":{"c":1}}\n{"n":2,"e":"text"}\n{"n":\n{"n":4}\n';
    const args = ['FROM stdin | WHERE n >= ?least | STATS SUM(n) | LIMIT 1', '--data', '-', '--param', 'least=1'];
    expect((await ask({}, args, input)).stderr).toMatch(/^error: standard input:1: .*--skip-bad-lines/);
    const { rows, stderr } = await ask({}, [...args, '--skip-bad-lines'], input);
    expect(rows).toEqual(['SUM(n)', '5']);
    expect(stderr).toMatch(/skipped 3 bad lines\n.*input:1: .*\n.*input:3: .*\n.*input:4: /);
  });

  it('gives the columns of several files one type, and loses no part of a value', async () => {
    const files = {
      'a.csv': '_id,n,code,tel,version\n1,1,1 000,+4512345678,2.10\n',
      'b.dat': '_id,n,code,tel,version\n2,0,x,,\n2,2.5,y,,\n',
    };
    const query = 'FROM t | SORT n | KEEP n, code, tel, version | LIMIT 9';
    const { rows, stderr } = await ask(files, [query, '--data', 't=a.csv', '--data', 't=b.*']);
    expect(rows.slice(1)).toEqual(['1.0,1 000,+4512345678,2.10', '2.5,y,,']);
    expect(stderr).toContain('1 row was replaced by a later one with the same _id, such as "2"');
  });

  it('takes the hits of a search response', async () => {
    const files = { r: '{"took":3,"hits":{"hits":[{"_id":"x","_source":{"n":7}},{"_id":"y","_source":{"n":8}}]}}' };
    const { rows } = await ask(files, ['FROM r METADATA _id | SORT n | LIMIT 9', '--data', 'r']);
    expect(rows).toEqual(['n,_id', '7,x', '8,y']);
  });

  it('says that an answer is cut, and lifts the cap', async () => {
    const files = { 'n.log': 'line\n'.repeat(10_001) };
    const cut = await ask(files, ['--data', 'n.log'], 'FROM n\nFROM n | LIMIT 20000\nFROM n | LIMIT 10000\n');
    expect(cut.stderr.match(/cut at \d+ of \d+/g)).toEqual(['cut at 1000 of 10001', 'cut at 10000 of 10001']);
    const all = await ask(files, ['FROM n', '--data', 'n.log', '--all-rows']);
    expect([all.rows.length, all.stderr]).toEqual([10_002, '']);
  });

  it('answers line after line over data that is loaded once', async () => {
    const input = 'FROM t |\nSORT n | LIMIT 5\n| KEEP nothing\n| STATS s = SUM(n)\nexit\nROW late = 1\n';
    const { rows, stderr, code } = await ask({ 't.csv': '_id,n\n1,1\n1,2\n2,3\n' }, ['--data', 't.csv'], input);
    expect(rows).toEqual(['n', '2', '3', 's', '5']);
    expect([stderr.match(/replaced/g).length, code]).toEqual([1, 1]);
  });
});
