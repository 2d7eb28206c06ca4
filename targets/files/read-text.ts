import { readFileSync, realpathSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, gunzipSync, gzipSync } from 'node:zlib';
import { Decoder } from './decoder.ts';
import { FileError, asFileError } from './file-error.ts';
import { bytesOf } from './pipes.ts';

const CHUNK_BYTES = 256 * 1024;

export interface ReadOptions {
  /** For a file without a byte-order mark. The default is UTF-8. */
  readonly encoding?: string;
  /** Gives U+FFFD for bytes that are not text, and lets NUL pass, for a reader that leaves such lines out. */
  readonly isLenient?: boolean;
  /** Told how many bytes of the file have been read so far. */
  readonly onProgress?: (bytes: number) => void;
}

/** Reads UTF-8 or UTF-16, gzipped or not. Throws a FileError. */
export function readTextFile(path: string, encoding?: string): string {
  return readWhole(path, encoding).text;
}

export function decodeText(name: string, bytes: Uint8Array): string {
  const decoder = new Decoder(name, bytes);
  return decoder.decode(bytes) + decoder.decode();
}

/** The same in pieces, for a file of any size. */
export async function* streamTextFile(path: string, options: ReadOptions = {}): AsyncGenerator<string> {
  try {
    let [isZipped, bytesRead] = [false, 0];
    for await (const start of bytesOf(path, 2)) {
      isZipped = isGzip(start);
      break;
    }
    const file = Readable.from(bytesOf(path, CHUNK_BYTES), { highWaterMark: 1 }).map((chunk: Buffer) => {
      bytesRead += chunk.length;
      return chunk;
    });
    const bytes = isZipped ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : file;
    let decoder: Decoder | undefined;
    for await (const chunk of bytes as AsyncIterable<Buffer>) {
      decoder ??= new Decoder(path, chunk, options.encoding, options.isLenient);
      yield decoder.decode(chunk);
      options.onProgress?.(bytesRead);
    }
    decoder?.decode();
  } catch (error) {
    throw asFileError(path, error);
  }
}

/** Replaces a file's text in one step, and keeps its encoding. Refuses if the text is no longer `before`. */
export function rewriteTextFile(path: string, before: string, after: string): void {
  const { text, decoder, wasGzipped } = readWhole(path);
  if (text !== before) throw new FileError(path, undefined, 'the file changed meanwhile, and is left as it is now');
  const marked = (decoder.hasByteOrderMark ? '\ufeff' : '') + after;
  const bytes = Buffer.from(marked, decoder.encoding === 'utf-8' ? 'utf8' : 'utf16le');
  if (decoder.encoding === 'utf-16be') bytes.swap16();
  const real = realpathSync(path);
  const temporary = `${real}.${process.pid}.tmp`;
  writeFileSync(temporary, wasGzipped ? gzipSync(bytes) : bytes, { mode: statSync(real).mode });
  renameSync(temporary, real);
}

function readWhole(path: string, encoding?: string): { text: string; decoder: Decoder; wasGzipped: boolean } {
  try {
    const stored = readFileSync(path);
    const bytes = isGzip(stored) ? gunzipSync(stored) : stored;
    const decoder = new Decoder(path, bytes, encoding);
    return { text: decoder.decode(bytes) + decoder.decode(), decoder, wasGzipped: bytes !== stored };
  } catch (error) {
    throw asFileError(path, error);
  }
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}
