import { fitsParts } from '../../common/index.ts';
import { codeOf } from '../cursor.ts';
import { checkPatternLength } from '../limits.ts';
import { remember } from '../remember.ts';
import { automatonOf } from './automaton.ts';
import { Compilation } from './compilation.ts';
import { Terms } from './terms.ts';

/**
 * `*` stands for any text and `?` for one code point. A backslash makes the next character literal. As in Lucene,
 * `caseInsensitive` is only for ASCII letters.
 */
export const compileWildcard = remember(
  (pattern: string, { caseInsensitive = false }: { caseInsensitive?: boolean } = {}): Compilation => {
    checkPatternLength(pattern);
    const pieces: string[] = pattern.match(/\\?./gsu) ?? [];
    const literalOf = (piece: string): string => piece.replace(/^\\(?=.)/s, '');
    if (!caseInsensitive && !pieces.includes('?')) {
      const parts = [''];
      for (const piece of pieces) {
        if (piece === '*') parts.push('');
        else parts[parts.length - 1] += literalOf(piece);
      }
      const value = Object.assign((text: string) => fitsParts(text, parts), {
        matchesAll: parts.length > 1 && parts.join('') === '',
      });
      return new Compilation({ next: () => ({ done: true, value }) });
    }
    const terms = new Terms();
    const parts = pieces.map((piece) => {
      if (piece === '*') return terms.anything;
      return piece === '?' ? terms.anyCharacter : terms.character(codeOf(literalOf(piece)), caseInsensitive);
    });
    return new Compilation(automatonOf(terms, terms.sequence(parts)));
  },
);
