import { unsupported } from '../../common/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { growing, illegalValue, ofEachString } from './parameters.ts';

function encode(text: string): string {
  return Buffer.from(text)
    .toString('latin1')
    .replace(/[^\w.~-]/g, (byte) => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`);
}

/** As Java's `URLDecoder`, which gives U+FFFD for bytes that are not UTF-8. */
function decode(text: string): string {
  const bad = /%(?![\da-f]{2})(.{0,2})/is.exec(text)?.[1];
  if (bad !== undefined && bad.length < 2) throw illegalValue('URLDecoder: Incomplete trailing escape (%) pattern');
  // The wording of this warning changes with Java's version.
  if (bad !== undefined) throw unsupported(`URL_DECODE of the escape [%${bad}]`);
  return text
    .replaceAll('+', ' ')
    .replace(/(?:%..)+/g, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

export const url: readonly ScalarFunction[] = [
  ofEachString(
    'url_encode',
    'Each value percent-encoded, with `+` for a space.',
    () => (text) => encode(text).replaceAll('%20', '+'),
  ),
  ofEachString('url_encode_component', 'Each value percent-encoded, with `%20` for a space.', () => encode),
  ofEachString('url_decode', 'Each value with its percent escapes and `+` signs decoded.', () => decode),
].map((definition) => growing(8, { ...definition, since: '9.2' }));
