import { fitsParts } from '../../common/index.ts';
import { codeOf } from '../cursor.ts';
import { remember } from '../remember.ts';
import { automatonOf, type Matcher } from './automaton.ts';
import { Terms } from './terms.ts';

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
      return Object.assign((text: string) => fitsParts(text, parts), {
        matchesAll: parts.length > 1 && parts.join('') === '',
      });
    }
    const terms = new Terms();
    const parts = pieces.map((piece) => {
      if (piece === '*') return terms.anything;
      return piece === '?' ? terms.anyCharacter : terms.character(codeOf(literalOf(piece)), caseInsensitive);
    });
    return automatonOf(terms, terms.sequence(parts));
  },
);
