import { codeOf } from '../cursor.ts';
import { remember } from '../remember.ts';
import { automatonOf, type Matcher } from './automaton.ts';
import { Terms } from './terms.ts';

/** For the literal texts between the stars of a pattern that has no other wildcard. */
function starMatcher(parts: readonly string[]): Matcher {
  const [first, last] = [parts[0], parts[parts.length - 1]];
  if (parts.length === 1) return (text) => text === first;
  const inner = parts.slice(1, -1);
  const lastCode = last === '' ? -1 : last.charCodeAt(last.length - 1);
  const matches = (text: string): boolean => {
    // The cheapest tests come first.
    if (lastCode >= 0 && text.charCodeAt(text.length - 1) !== lastCode) return false;
    if ((last !== '' && !text.endsWith(last)) || (first !== '' && !text.startsWith(first))) return false;
    let at = first.length;
    for (const part of inner) {
      at = text.indexOf(part, at);
      if (at < 0) return false;
      at += part.length;
    }
    return text.length - at >= last.length;
  };
  return Object.assign(matches, { matchesAll: parts.every((part) => part === '') });
}

/**
 * `*` stands for any text and `?` for one code point. A backslash makes the next character literal. As in Lucene,
 * `caseInsensitive` is only for ASCII letters.
 */
export const wildcardMatcher = remember(
  (pattern: string, { caseInsensitive = false }: { caseInsensitive?: boolean } = {}): Matcher => {
    const pieces: string[] = pattern.match(/\\?./gsu) ?? [];
    const literalOf = (piece: string): string => piece.replace(/^\\(?=.)/s, '');
    if (!caseInsensitive && !pieces.includes('?')) {
      const parts = [''];
      for (const piece of pieces) {
        if (piece === '*') parts.push('');
        else parts[parts.length - 1] += literalOf(piece);
      }
      return starMatcher(parts);
    }
    const terms = new Terms();
    const parts = pieces.map((piece) => {
      if (piece === '*') return terms.anything;
      return piece === '?' ? terms.anyCharacter : terms.character(codeOf(literalOf(piece)), caseInsensitive);
    });
    return automatonOf(terms, terms.sequence(parts));
  },
);
