import { randomUUID } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asFileError } from './file-error.ts';

/** What `-` is called in messages. */
export const STANDARD_INPUT = 'standard input';

const copies = new Map<string, FileHandle>();

/**
 * A pipe can be read once, and data is read several times. This copies one to a file without a name, which goes with
 * the process however that ends. Gives the name by which `streamTextFile` reads it.
 */
export async function rereadable(path: string): Promise<string> {
  const isInput = path === '-' || path === '/dev/stdin';
  const name = isInput ? STANDARD_INPUT : path;
  try {
    if (copies.has(name) || (!isInput && !statSync(path).isFIFO())) return name;
    const temporary = join(tmpdir(), `esql-parity-${randomUUID()}`);
    const copy = await open(temporary, 'wx+', 0o600);
    await unlink(temporary);
    for await (const chunk of isInput ? process.stdin : createReadStream(path)) await copy.appendFile(chunk as Buffer);
    copies.set(name, copy);
    return name;
  } catch (error) {
    throw asFileError(name, error);
  }
}

/** The bytes of a file, or of the copy of a pipe, from the start. */
export async function* bytesOf(path: string, chunkBytes: number): AsyncGenerator<Buffer> {
  const copy = copies.get(path);
  const handle = copy ?? (await open(path));
  try {
    for (let position = 0; ;) {
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(chunkBytes), 0, chunkBytes, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    if (!copy) await handle.close();
  }
}
