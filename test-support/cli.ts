import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { packagePath } from '../targets/index.ts';

interface CliOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Starts the built command line. */
export function spawnCli(args: string[], { cwd, env }: CliOptions = {}) {
  return spawn(process.execPath, [packagePath('dist', 'cli', 'main.js'), ...args], {
    cwd,
    env: { ...process.env, GITHUB_ACTIONS: undefined, GITHUB_STEP_SUMMARY: undefined, NO_COLOR: '1', ...env },
  });
}

/** Runs the built command line to its end. */
export async function runCli(args: string[], options: CliOptions & { input?: string } = {}) {
  const child = spawnCli(args, options);
  child.stdin.end(options.input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code: code as number | null, stdout, stderr };
}
