import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli, temporaryFolder } from '../test-support/index.ts';

const spec = (sum) => `addsUp
ROW a = 1 + 2;

a:integer
${sum}
;

negates
ROW a = -(2);

a:integer
-2
;
`;

function project(sum) {
  const cwd = temporaryFolder({ 'sums.csv-spec': spec(sum) });
  const cli = (words, env) => runCli(words.split(' '), { cwd, env: { GITHUB_WORKSPACE: undefined, ...env } });
  return { cwd, cli, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

it('shows a broken expectation in every format, and passes once the baseline accepts it', async () => {
  const { cwd, cli, read } = project(3);
  const gate = 'run sums.csv-spec --baseline baseline.json --report out';
  expect((await cli(`${gate} --update-baseline`)).code).toBe(0);

  writeFileSync(join(cwd, 'sums.csv-spec'), spec(4));
  const broken = await cli(gate, { GITHUB_ACTIONS: 'true' });
  expect(broken.code).toBe(1);
  expect(broken.stdout).toMatch(
    /^NEW FAILURE sums.csv-spec:1 addsUp\n[^]*\n::error [^]*\n1 passed, 1 failed, 0 skipped\n$/,
  );
  expect(JSON.parse(read('out/report.json'))).toMatchObject({
    formatVersion: 1,
    summary: { match: 1, mismatch: 1 },
    results: [{ name: 'addsUp', standing: 'new-failure' }, { verdict: 'match' }],
  });
  expect(read('out/junit.xml')).toMatch(/<testcase name="addsUp".*\n *<failure type="new failure"/);
  expect(read('out/report.md')).toMatch(/### Changes since the baseline\n\n.*new failure.*addsUp/);
  expect(read('out/report.html')).toContain('"label":"new failure","name":"addsUp"');
  expect(read('out/annotations.txt')).toMatch(/^::error file=sums.csv-spec,line=1,.*a: 4 against 3/);

  expect((await cli(`${gate} --update-baseline`)).code).toBe(0);
  expect((await cli(gate)).code).toBe(0);
  expect(read('out/junit.xml')).not.toContain('<failure');
});

it('gates on the merged reports of shards', async () => {
  const { cli } = project(4);
  for (const shard of [1, 2]) await cli(`run sums.csv-spec --shard ${shard}/2 --report out/${shard}`);
  const merged = await cli('report out/1 out/2 --report out/all');
  expect(merged).toMatchObject({ code: 1, stdout: expect.stringMatching(/1 passed, 1 failed, 0 skipped\n$/) });
});

it('exits 2, and writes no baseline, if nothing was executed', async () => {
  const { cwd, cli } = project(3);
  const { code } = await cli('run sums.csv-spec --filter nothing --baseline baseline.json --update-baseline');
  expect([code, existsSync(join(cwd, 'baseline.json'))]).toEqual([2, false]);
});

it('exits 2 if the baseline is missing', async () => {
  const result = await project(3).cli('run sums.csv-spec --baseline typo.json');
  expect(result).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('there is no baseline typo.json'),
  });
});
