import { read } from 'node:fs';
import { promisify } from 'node:util';
import type { OpenFile } from './files.ts';

/** Half of the longest string that Node can make. */
export const MAX_LINE_BYTES = 256 * 1024 * 1024;

/** Small, since a running proxy reads its journal between the requests of its clients. */
const CHUNK_BYTES = 64 * 1024;
const LINE_FEED = 10;

const readInto = promisify(read);

/** Gives `undefined` in place of a line that is too long to hold. */
export async function* linesIn({ descriptor, size }: OpenFile): AsyncGenerator<string | undefined> {
  let parts: Buffer[] = [];
  let length = 0;
  const add = (part: Buffer): void => {
    length += part.length;
    if (length <= MAX_LINE_BYTES) parts.push(part);
    else parts = [];
  };
  const take = (): string | undefined => {
    const line = length <= MAX_LINE_BYTES ? Buffer.concat(parts).toString() : undefined;
    [parts, length] = [[], 0];
    return line;
  };
  for (let left = size; left > 0;) {
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, left));
    const { bytesRead } = await readInto(descriptor, buffer, 0, buffer.length, null);
    if (bytesRead === 0) break;
    left -= bytesRead;
    let rest = buffer.subarray(0, bytesRead);
    for (let end = rest.indexOf(LINE_FEED); end >= 0; end = rest.indexOf(LINE_FEED)) {
      add(rest.subarray(0, end));
      yield take();
      rest = rest.subarray(end + 1);
    }
    add(rest);
  }
  if (length > 0) yield take();
}
