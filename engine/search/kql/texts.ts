import { escapeQueryString } from '../query-string/query-string.ts';
import type { Text } from './tree.ts';

const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r' };
const QUOTED_ESCAPES = /\\(u[0-9a-fA-F]{4}|[tnr\\"])/g;
const WORD_ESCAPES = /\\([aA][nN][dD]|[oO][rR]|[nN][oO][tT]|u[0-9a-fA-F]{4}|[tnr\\():<>"*{}])/g;

function unescape(text: string, escapes: RegExp): string {
  return text.replace(escapes, (_, escaped: string) => {
    if (escaped.startsWith('u')) return String.fromCharCode(parseInt(escaped.slice(1), 16));
    return CONTROLS[escaped] ?? escaped;
  });
}

export function plainText(text: Text): string {
  if ('quoted' in text) return unescape(text.quoted, QUOTED_ESCAPES);
  return text.words.map((word) => unescape(word, WORD_ESCAPES)).join(' ');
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
