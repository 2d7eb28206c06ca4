import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Engine } from '../engine/index.ts';
import { packagePath } from '../targets/index.ts';
import { runCli, temporaryFolder } from '../test-support/index.ts';

function project(folder = '.') {
  const cwd = temporaryFolder();
  cpSync(packagePath('reports', 'fixtures', 'format-1'), join(cwd, folder), { recursive: true });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const edit = (name, from, to) => writeFileSync(join(cwd, name), read(name).replace(from, to));
  return { read, edit, cli: (words) => runCli(words.split(' '), { cwd }) };
}

it('gates on a baseline and merges reports of format 1, and upgrades the baseline target by target', async () => {
  const { cli, read, edit } = project();
  expect(await cli('report shard-1.json shard-2.json --baseline baseline.json')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 passed, 2 failed, 1 skipped'),
  });
  const gate = 'run sums.csv-spec --baseline baseline.json';
  expect((await cli(`${gate} --target engine:9 --update-baseline`)).code).toBe(0);
  const { formatVersion, accepted } = JSON.parse(read('baseline.json'));
  expect([formatVersion, accepted.length, accepted.filter((it) => it.difference).length]).toEqual([2, 6, 2]);
  edit('sums.csv-spec', '\n4\n', '\n5\n');
  expect((await cli(gate)).stdout.match(/^[A-Z ]+ sums.*/gm)).toEqual(['CHANGED FAILURE sums.csv-spec:1 wrongValue']);
});

it('passes the recipe of the manual, on another kind of target than wrote the baseline, and misses a shard', async () => {
  const server = await new Engine().listen({ port: 0 });
  onTestFinished(() => server.close());
  const { cli } = project('specs');
  const manual = readFileSync(packagePath('docs', 'ci.md'), 'utf8');
  const commands = [...manual.matchAll(/npx esql-parity (.*?)(?: +#.*)?$/gm)].map(([, words]) => words);
  expect(commands.length).toBeGreaterThan(5);
  for (const words of commands) {
    const target = words.includes('--update-baseline') ? 'engine' : server.url;
    expect(await cli(words.replace(/docker:\S+/, target)), words).toMatchObject({ code: 0 });
  }
  expect(await cli('report out/2')).toMatchObject({ code: 2, stderr: expect.stringContaining('missing: 1/2') });
});
