import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { lock } from 'proper-lockfile';
import { beforeAll, describe } from 'vitest';
import { packagePath } from '../targets/index.ts';
import { itLacks } from './lacking.ts';

const NO_PYTHON = 'needs python3 with its venv module';
const PACKAGES = ['elasticsearch~=8.19.0', 'pyarrow'];

const run = promisify(execFile);
const folder = packagePath('node_modules', '.cache', 'python-client');
const python = join(folder, 'bin', 'python');

type RunPython = (script: string, ...args: string[]) => Promise<string>;

/**
 * A suite that needs Elastic's Python client, which is installed on first use. `runPython` gives what a script
 * prints, and rejects if the script fails. Without Python the suite is skipped; in CI it fails.
 */
export function describeWithPython(name: string, suite: (runPython: RunPython) => void): void {
  describe(name, () => {
    if (spawnSync('python3', ['-c', 'import ensurepip']).status !== 0) return itLacks(name, NO_PYTHON);
    beforeAll(install);
    suite(async (script, ...args) => (await run(python, ['-c', script, ...args])).stdout);
  });
}

async function install() {
  mkdirSync(folder, { recursive: true });
  // Test files run side by side.
  const release = await lock(folder, { stale: 60_000, retries: { retries: 500, factor: 1, minTimeout: 1000 } });
  try {
    const mark = join(folder, encodeURIComponent(PACKAGES.join()));
    if (existsSync(mark)) return;
    await run('python3', ['-m', 'venv', folder]);
    await run(python, ['-m', 'pip', 'install', '--quiet', ...PACKAGES]);
    writeFileSync(mark, '');
  } finally {
    await release();
  }
}
