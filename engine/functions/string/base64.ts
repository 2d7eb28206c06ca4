import { isUtf8 } from 'node:buffer';
import type { ScalarFunction } from '../definition.ts';
import { growing, illegalValue, ofString } from './parameters.ts';

/** Java's decoder takes a text without padding, but no wrong padding and no other character. */
function problemOf(text: string): string | undefined {
  if (Buffer.byteLength(text) === 1) return 'Input byte[] should at least have 2 bytes for base64 bytes';
  const digits = text.search(/[^A-Za-z0-9+/]|$/);
  const rest = text.slice(digits);
  if (rest && rest[0] !== '=') {
    return `Illegal base64 character ${Buffer.from(rest).readInt8().toString(16)}`;
  }
  const padding = 4 - (digits % 4);
  if (padding === 3) return 'Last unit does not have enough valid bits';
  if (!rest) return undefined;
  if (padding === 4 || !rest.startsWith('='.repeat(padding))) return 'Input byte array has wrong 4-byte ending unit';
  return rest.length > padding ? `Input byte array has incorrect ending byte at ${digits + padding}` : undefined;
}

function decode(text: string): string {
  const problem = problemOf(text);
  if (problem) throw illegalValue(problem);
  const bytes = Buffer.from(text, 'base64');
  if (!isUtf8(bytes)) throw illegalValue('decoded value is not valid UTF-8, which is not supported yet');
  return bytes.toString();
}

export const base64: readonly ScalarFunction[] = [
  growing(
    7 / 3,
    ofString('to_base64', "A string's UTF-8 bytes, in Base64.", (text) => Buffer.from(text).toString('base64')),
  ),
  ofString('from_base64', 'The string whose UTF-8 bytes are given in Base64.', decode),
];
