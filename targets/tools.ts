import { spawn, type SpawnOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';

const SUFFIXES = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
const LINES_KEPT = 25;

/** Looks in `JAVA_HOME`, then along `PATH`. */
export function findTool(name: 'java' | 'javac' | 'mvn'): string | undefined {
  const { JAVA_HOME, PATH = '' } = process.env;
  return [...(JAVA_HOME ? [join(JAVA_HOME, 'bin')] : []), ...PATH.split(delimiter).filter(Boolean)]
    .flatMap((folder) => SUFFIXES.map((suffix) => join(folder, name + suffix)))
    .find((path) => existsSync(path));
}

export interface RunningTool {
  /** Rejects, with the last lines of output, unless the exit status is 0. */
  readonly finished: Promise<void>;
  closeInput(): void;
  kill(): void;
}

export function runTool(
  path: string,
  args: readonly string[],
  options: Pick<SpawnOptions, 'cwd' | 'env' | 'detached'> & { readonly onLine?: (line: string) => void },
): RunningTool {
  // Windows runs a .cmd file only through its shell. The arguments of such a call are our own constants.
  const shell = path.endsWith('.cmd');
  const { cwd, env, detached } = options;
  const child = spawn(shell ? `"${path}"` : path, args, { cwd, env, detached, shell, windowsHide: true });
  const lastLines: string[] = [];
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on('line', (line) => {
      options.onLine?.(line);
      if (!/^\s+(at |\.\.\. \d+ more)/.test(line) && lastLines.push(line) > LINES_KEPT) lastLines.shift();
    });
  }
  child.stdin.on('error', () => {});
  const finished = new Promise<void>((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status, signal) => {
      if (status === 0) resolve();
      else reject(new Error([`${path} ended with ${signal ?? `status ${status}`}:`, ...lastLines].join('\n')));
    });
  });
  return { finished, closeInput: () => child.stdin.end(), kill: () => child.kill('SIGKILL') };
}
