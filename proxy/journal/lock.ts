import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const BEAT_MILLISECONDS = 1000;
const SILENCE_MILLISECONDS = 5000;

interface Owner {
  readonly pid: number;
  readonly host: string;
  /** Containers on one host count their processes apart. */
  readonly namespace?: string;
  /** Tells the process from a later one with its id. */
  readonly started?: string;
}

export interface Lock {
  /** False once another process has taken it, after this one seemed dead. */
  isHeld(): boolean;
  release(): Promise<void>;
}

/**
 * A file that names its owner, who touches it every second. An owner on this machine is known at once to be alive
 * or dead, so a restart does not keep clients waiting. One in another container is dead when the touches stop.
 */
export async function takeLock(file: string): Promise<Lock> {
  const self: Owner = { pid: process.pid, host: hostname(), namespace: namespace(), started: startOf(process.pid) };
  const text = `${JSON.stringify({ ...self, token: randomUUID() })}\n`;
  const current = (): Promise<string | undefined> => readFile(file, 'utf8').catch(() => undefined);
  while (!(await create(file, text))) {
    const found = await current();
    const owner = ownerIn(found);
    if ((owner && isAlive(owner, self)) ?? (await isTouched(file))) {
      throw new Error(`another proxy is writing to it${owner ? ` (process ${owner.pid} on ${owner.host})` : ''}`);
    }
    if ((await current()) === found) await rm(file, { force: true });
  }

  let isHeld = true;
  const beat = setInterval(async () => {
    isHeld = ((await current()) ?? text) === text;
    if (isHeld) await utimes(file, new Date(), new Date()).catch(() => undefined);
  }, BEAT_MILLISECONDS).unref();
  return {
    isHeld: () => isHeld,
    release: async () => {
      clearInterval(beat);
      if ((await current()) === text) await rm(file, { force: true });
    },
  };
}

async function create(file: string, text: string): Promise<boolean> {
  try {
    await writeFile(file, text, { flag: 'wx', mode: 0o600 });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

function ownerIn(text = ''): Owner | undefined {
  const owner = orUndefined(() => JSON.parse(text) as Owner | null);
  return owner && Number.isInteger(owner.pid) && owner.pid > 0 ? owner : undefined;
}

/** Undefined where it cannot be told from here. */
function isAlive(owner: Owner, self: Owner): boolean | undefined {
  if (owner.host !== self.host || owner.namespace !== self.namespace) return undefined;
  try {
    process.kill(owner.pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH' ? false : undefined;
  }
  return owner.started === undefined ? undefined : owner.started === startOf(owner.pid);
}

async function isTouched(file: string): Promise<boolean> {
  const touchedAt = async (): Promise<number> => (await stat(file).catch(() => undefined))?.mtimeMs ?? 0;
  const first = await touchedAt();
  const deadline = Math.min(first, Date.now()) + SILENCE_MILLISECONDS;
  while (Date.now() < deadline) {
    await sleep(100);
    const latest = await touchedAt();
    if (latest !== first) return latest > 0;
  }
  return false;
}

function namespace(): string | undefined {
  return orUndefined(() => readlinkSync('/proc/self/ns/pid'));
}

/** Linux alone tells it. A process that has ended, and that its parent has not yet waited for, has none. */
function startOf(pid: number): string | undefined {
  const fields = orUndefined(() =>
    readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' '),
  );
  return fields?.[0] === 'Z' ? undefined : fields?.[19];
}

function orUndefined<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}
