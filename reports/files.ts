import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { ZodType } from 'zod';

/** A crash or a full disk leaves the old file whole. */
export async function replaceFile(path: string, text: string, mode?: number): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, text, { mode });
    await rename(draft, path);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new Error(`cannot write ${path}: ${(cause as Error).message}`, { cause });
  }
}

/** Gives undefined for a file that is not there. */
export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return (await readFile(path, 'utf8')).replace(/^\ufeff/, '');
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Error(`cannot read ${path}: ${(cause as Error).message}`, { cause });
  }
}

/** Reads JSON with a `formatVersion`. Throws an error that names the file, the place in it and the cause. */
export function parseVersioned<T>(text: string, path: string, what: string, version: number, schema: ZodType<T>): T {
  let json: { formatVersion?: unknown } | null;
  try {
    json = JSON.parse(text) as typeof json;
  } catch (cause) {
    throw new Error(`${path} is not ${what}: ${(cause as Error).message}`, { cause });
  }
  if (typeof json?.formatVersion === 'number' && json.formatVersion > version) {
    throw new Error(`${path} has formatVersion ${json.formatVersion}, which needs a newer esql-parity`);
  }
  const { success, data, error } = schema.safeParse(json);
  if (success) return data;
  const [{ path: place, message }] = error.issues;
  throw new Error(`${path} is not ${what}: ${place.length > 0 ? `at ${place.join('.')}: ` : ''}${message}`);
}
