import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { packagePath } from '../targets/index.ts';
import { runCli, temporaryFolder } from '../test-support/index.ts';

const textOf = (page) => readFileSync(packagePath(page), 'utf8');
const [library, specs] = textOf('README.md').match(/(?<=```js\n)[^`]+(?=```)/g);

async function runInProject(files, args) {
  const cwd = temporaryFolder(files);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules', 'esql-parity'), 'junction');
  return (await promisify(execFile)(process.execPath, args, { cwd, env: { ...process.env, NO_COLOR: '1' } })).stdout;
}

it("prints what the README's example of the library says", async () => {
  expect(await runInProject({ 'example.mjs': library }, ['example.mjs'])).toBe(/\/\/ (.*\n)/.exec(library)[1]);
});

it("runs a spec through the README's example for vitest", async () => {
  const files = { 'specs.test.mjs': specs, 'specs/sum.csv-spec': 'sum\nROW a = 1 + 1;\na:integer\n2\n;\n' };
  expect(await runInProject(files, [packagePath('node_modules', 'vitest', 'vitest.mjs'), 'run'])).toMatch(
    /Tests +1 passed/,
  );
});

it('prints what the page on rules says, for its files and commands as they are written', async () => {
  const page = textOf('docs/rules.md');
  const blocks = [...page.matchAll(/^(.*)\n\n```(\w+)\n([^]*?)^```/gm)].map(([, lead, kind, text]) => ({
    lead,
    kind,
    text,
  }));
  const files = blocks.filter(({ kind }) => ['toml', 'json', 'yaml'].includes(kind));
  const cwd = temporaryFolder(Object.fromEntries(files.map(({ lead, text }) => [/`(.*?)`/.exec(lead)[1], text])));
  const sessions = [...page.matchAll(/```sh\n([^`]*)```\n\n```text\n([^`]*)```/g)];
  expect(sessions).toHaveLength(3);
  for (const [, commands, output] of sessions) {
    let stdout = '';
    for (const line of commands.trim().split('\n')) ({ stdout } = await runCli(line.split(' ').slice(2), { cwd }));
    expect(stdout.replaceAll('\\', '/')).toContain(output.trim());
  }
  const program = {
    'a.mjs': blocks.find(({ kind }) => kind === 'js').text,
    'rules/logins.toml': files[0].text,
    'fields.json': files[1].text,
  };
  expect(await runInProject(program, ['a.mjs'])).toContain('did you mean [user.name]?');
});

it('has no broken link, and no page that the README leaves out', () => {
  const pages = readdirSync(packagePath('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`);
  const linksOf = (page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([\w./-]+)[^)]*\)/g)].map(([, path]) => join(dirname(page), path));
  expect(['README.md', ...pages].flatMap(linksOf).filter((path) => !existsSync(packagePath(path)))).toEqual([]);
  expect(pages.filter((page) => !linksOf('README.md').includes(join(page)))).toEqual([]);
});
