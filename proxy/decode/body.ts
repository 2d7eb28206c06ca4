import { brotliDecompressSync, gunzipSync, inflateSync, type ZlibOptions } from 'node:zlib';
import { isJsonObject, parseJsonKeepingNumbers, type JsonObject } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import { headerOf, type Message } from '../traffic/exchange.ts';

const MAX_DECODED_BYTES = 256 * 1024 * 1024;

const DECODERS = new Map<string, (bytes: Uint8Array, options: ZlibOptions) => Uint8Array>([
  ['identity', (bytes) => bytes],
  ['gzip', gunzipSync],
  ['x-gzip', gunzipSync],
  ['deflate', inflateSync],
  ['br', brotliDecompressSync],
]);

export function bytesOf(message: Message, maxBytes = MAX_DECODED_BYTES): Uint8Array {
  if (message.body.length === 0) return message.body;
  const encoding = headerOf(message, 'content-encoding')?.trim().toLowerCase() ?? 'identity';
  const decode = DECODERS.get(encoding);
  if (!decode) throw new Incomparable(`the content encoding [${encoding}] cannot be read`);
  try {
    return decode(message.body, { maxOutputLength: maxBytes });
  } catch {
    throw new Incomparable('a compressed body is damaged or too large');
  }
}

export function textOf(message: Message, maxBytes?: number): string {
  return new TextDecoder().decode(bytesOf(message, maxBytes));
}

/** `json`, `csv`, `tab-separated-values`, `plain`, `cbor`: the media type without its vendor prefix. */
export function formatOf(message: Message): string {
  const mediaType = (headerOf(message, 'content-type') ?? 'json').split(';')[0].trim().toLowerCase();
  return mediaType.replace(/^.*[/+]/, '').replace(/^x-ndjson$/, 'json');
}

/** Numbers stay as they were written. Undefined for anything but a JSON object. */
export function objectIn(text: string): JsonObject | undefined {
  try {
    const value = parseJsonKeepingNumbers(text);
    return isJsonObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
