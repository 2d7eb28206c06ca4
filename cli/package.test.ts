import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../targets/index.ts';
import { temporaryFolder } from '../test-support/index.ts';

const exec = promisify(execFile);

/** Installs what `npm pack` makes of `source`. Its declared dependencies are linked in, so no registry is asked. */
async function install(source: string, files: Record<string, string> = {}) {
  const cwd = temporaryFolder(files);
  await exec('npm', ['pack', source, '--offline'], { cwd });
  await exec('tar', ['xzf', readdirSync(cwd).find((name) => name.endsWith('.tgz'))!], { cwd });
  const root = join(cwd, 'node_modules', 'esql-parity');
  mkdirSync(dirname(root));
  renameSync(join(cwd, 'package'), root);
  const { dependencies, peerDependencies, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const name of Object.keys({ ...dependencies, ...peerDependencies })) {
    mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
    symlinkSync(packagePath('node_modules', name), join(cwd, 'node_modules', name));
  }
  return { cwd, bin: join(root, bin['esql-parity']) };
}

/** A copy without the scripts, since `npm pack` would rebuild dist/ under the other tests. */
async function builtPackage() {
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const folder = temporaryFolder({ 'package.json': JSON.stringify(manifest) });
  await exec('cp', [
    '-R',
    ...new Set<string>(manifest.files.map((path: string) => packagePath(path.split('/')[0]))),
    folder,
  ]);
  return folder;
}

const ALL_PASS = /^[1-9]\d* passed, 0 failed, \d+ skipped$/m;

describe.skipIf(process.platform === 'win32')('the package, outside the checkout', () => {
  it('runs its own suite, and turns specs into vitest tests', { timeout: 300_000 }, async () => {
    const guide = readFileSync(packagePath('docs', 'testing-queries.md'), 'utf8');
    const examples = [...guide.matchAll(/^`([\w./-]+)`:\n\n```\w*\n([^]*?)```/gm)].map(([, name, text]) => [
      name,
      text,
    ]);
    const more = 'wrong\nROW a = 1;\na:integer\n2\n;\noff-Ignore\nROW a = 1;';
    const { cwd, bin } = await install(await builtPackage(), {
      ...Object.fromEntries(examples),
      'specs/more.csv-spec': more,
    });
    expect((await exec(bin, ['run', '--shard', '1/20'], { cwd })).stdout).toMatch(ALL_PASS);

    const vitest = exec(process.execPath, [packagePath('node_modules', 'vitest', 'vitest.mjs'), 'run'], {
      cwd,
      env: { ...process.env, NO_COLOR: '1' },
    });
    const { stdout, stderr } = await vitest.catch((failure) => failure);
    expect(stdout).toContain('1 failed | 1 passed | 1 skipped');
    expect(stderr).toContain('more.csv-spec:1 wrong');
  });

  it('stands in for Elasticsearch in the example service, under strict types', { timeout: 300_000 }, async () => {
    const example = packagePath('examples', 'audit-service');
    const names = readdirSync(example).filter((name) => /\.(ts|json)$/.test(name));
    const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(example, name), 'utf8')]));
    const { cwd } = await install(await builtPackage(), files);
    symlinkSync(packagePath('node_modules', '@types'), join(cwd, 'node_modules', '@types'));
    const run = (...args) =>
      exec(process.execPath, args, { cwd, env: { ...process.env, NO_COLOR: '1' } }).catch((failure) => failure);
    const tsc = packagePath('node_modules', 'typescript', 'bin', 'tsc');
    if (!existsSync(packagePath('dist', 'types')))
      await run(tsc, '-p', packagePath(), '--noCheck', '--outDir', join(cwd, 'node_modules/esql-parity/dist/types'));
    expect(await run(tsc)).toEqual({ stdout: '', stderr: '' });
    const { stdout, stderr } = await run(packagePath('node_modules', 'vitest', 'vitest.mjs'), 'run');
    expect(stdout, stderr).toMatch(/Tests +6 passed \(6\)/);
  });

  // npm clones the repository, installs from its lock file and builds, which takes too long for every local run.
  it.runIf(process.env.CI === 'true' && existsSync(packagePath('.git')))(
    'builds itself from a git URL',
    { timeout: 600_000 },
    async () => {
      const { cwd, bin } = await install(`git+${pathToFileURL(packagePath())}`);
      expect((await exec(bin, ['run', '--shard', '1/20'], { cwd })).stdout).toMatch(ALL_PASS);
    },
  );
});
