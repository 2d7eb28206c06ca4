// The patterns of LIKE and RLIKE are checked as the query is parsed.
import { ElasticsearchError, invalidArgument, parsingError, type Source } from '../../common/index.ts';
import { luceneRegexpMatcher, TOO_COMPLEX, wildcardMatcher } from '../../patterns/index.ts';
import type { Expression } from '../ast.ts';
import type * as tree from '../read/tree.ts';

const BAD_ESCAPE = 'Invalid sequence - escape character is not followed by special wildcard char';

/** Runs a check of a pattern, and gives its complaint a place in the query. */
export function complainingAt<T>(
  source: Source,
  check: () => T,
  word = (error: ElasticsearchError) => error.message,
): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof ElasticsearchError && error.status === 400 ? parsingError(source, word(error)) : error;
  }
}

function textOf(pattern: Expression, operator: string): string {
  if (pattern.kind === 'literal' && typeof pattern.value === 'string') return pattern.value;
  const found = pattern.kind === 'literal' ? pattern.type : 'identifier';
  throw parsingError(
    pattern.source,
    `Invalid pattern parameter type for ${operator} [${pattern.source.text}]: expected string, found ${found}`,
  );
}

export function checkPatterns({ source, test, isList }: tree.Test, patterns: readonly Expression[]): void {
  const texts = patterns.map((pattern) => textOf(pattern, test));
  const all = texts.length === 1 ? texts[0] : `("${texts.join('", "')}")`;
  for (const text of texts) {
    if (test === 'like' && text.replace(/\\[*?\\]/g, '').includes('\\')) {
      throw isList
        ? invalidArgument(BAD_ESCAPE)
        : parsingError(source, `Invalid pattern for LIKE [${text}]: [${BAD_ESCAPE}]`);
    }
    complainingAt(
      source,
      () => (test === 'like' ? wildcardMatcher(text) : luceneRegexpMatcher(text)),
      // Also for LIKE.
      ({ type, message }) => `Invalid regex pattern for RLIKE [${type === TOO_COMPLEX ? all : text}]: [${message}]`,
    );
  }
}
