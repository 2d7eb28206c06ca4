import type { Source } from '../../common/index.ts';
import { parse, SyntaxError as GrammarError, type TokenLookup } from './esql.generated.js';
import { syntaxError } from './syntax-error.ts';
import type { Token } from './tokenize.ts';
import type { Command } from './tree.ts';

/** From the start of one stretch of the query to the end of another. */
export function spanning(query: string, first: Source, last: Source): Source {
  const { line, column, offset } = first;
  return { line, column, offset, text: query.slice(offset, last.offset + last.text.length) };
}

export function readTree(query: string, tokens: readonly Token[]): Command[] {
  const kinds = tokens.map(({ kind }) => `${kind} `).join('');
  const indexAt = new Int32Array(kinds.length + 1);
  let offset = 0;
  tokens.forEach(({ kind }, index) => {
    offset += kind.length + 1;
    indexAt[offset] = index + 1;
  });
  const lookup: TokenLookup = {
    tokenAt: (start) => tokens[indexAt[start]],
    sourceOf: ({ start, end }) => spanning(query, tokens[indexAt[start]], tokens[indexAt[end] - 1]),
  };
  try {
    return parse(kinds, lookup);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    const expected = error.expected.flatMap(({ text }) => text?.trim() ?? []);
    throw syntaxError(tokens, indexAt[error.location.start.offset], new Set(expected));
  }
}
