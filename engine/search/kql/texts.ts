import { escapeQueryString } from '../query-string/query-string.ts';
import type { Text } from './tree.ts';

const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r' };

function unescape(text: string, escapes: RegExp): string {
  return text.replace(escapes, (_, escaped: string) => {
    if (/^u.{4}/i.test(escaped)) return String.fromCharCode(parseInt(escaped.slice(1), 16));
    return CONTROLS[escaped] ?? escaped;
  });
}

export function plainText(text: Text): string {
  if ('quoted' in text) return unescape(text.quoted, /\\(u[0-9a-fA-F]{4}|[tnr\\"])/g);
  return text.words.map((word) => unescape(word, /\\((?:and|or|not)$|u[0-9a-f]{4}|[tnr\\():<>"*{}])/gi)).join(' ');
}

/** A star counts only if no backslash stands before it in its word. */
export function hasWildcard(text: Text): boolean {
  return 'words' in text && text.words.some((word) => /^[^\\]*\*/.test(word));
}

export function isStar(text: Text): boolean {
  return 'words' in text && text.words.length === 1 && text.words[0] === '*';
}

/** A query string in which only the stars have a meaning. */
export function asQueryString(text: Text): string {
  return plainText(text).split('*').map(escapeQueryString).join('*');
}
