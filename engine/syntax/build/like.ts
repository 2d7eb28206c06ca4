// What Elasticsearch checks of the patterns of LIKE and RLIKE as it parses. It compiles them much later.
import { invalidArgument, parsingError } from '../../common/index.ts';
import type { Expression } from '../ast.ts';
import type * as tree from '../read/tree.ts';

const BAD_ESCAPE = 'Invalid sequence - escape character is not followed by special wildcard char';

function textOf(pattern: Expression, operator: string): string {
  if (pattern.kind === 'literal' && typeof pattern.value === 'string') return pattern.value;
  const found = pattern.kind === 'literal' ? pattern.type : 'identifier';
  throw parsingError(
    pattern.source,
    `Invalid pattern parameter type for ${operator} [${pattern.source.text}]: expected string, found ${found}`,
  );
}

export function checkPatterns({ source, test, isList }: tree.Test, patterns: readonly Expression[]): void {
  for (const text of patterns.map((pattern) => textOf(pattern, test))) {
    if (test !== 'like' || !text.replace(/\\[*?\\]/g, '').includes('\\')) continue;
    throw isList
      ? invalidArgument(BAD_ESCAPE)
      : parsingError(source, `Invalid pattern for LIKE [${text}]: [${BAD_ESCAPE}]`);
  }
}
