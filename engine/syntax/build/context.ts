import { NO_SOURCE, parsingError, type Source } from '../../common/index.ts';
import type { Dialect } from '../../dialect/index.ts';
import type { Query } from '../ast.ts';
import { expressionTooDeep, MAX_EXPRESSION_DEPTH } from '../read/limits.ts';
import type { Token } from '../read/tokenize.ts';
import type { Subquery } from '../read/tree.ts';
import type { Params } from './params.ts';

/** What the builders know of the query beside its tree. */
export interface Context {
  readonly query: string;
  readonly tokens: readonly Token[];
  readonly dialect: Dialect;
  readonly params: Params;
  readonly warn: (text: string) => void;
  /** How many expressions lie around the one at hand. */
  readonly depth: number;
  /** Builds the commands of a subquery. */
  readonly subquery: (node: Subquery, context: Context) => Query;
}

/** Some errors quote a part of the query without its blanks and comments. */
export function compactText({ offset, text }: Source, { tokens }: Context): string {
  const inside = tokens.filter((token) => token.offset >= offset && token.offset < offset + text.length);
  return inside.map((token) => token.text).join('');
}

/** The context for what is inside the expression at `source`. */
export function inside(source: Source, context: Context, levels = 1): Context {
  const depth = context.depth + levels;
  if (depth <= MAX_EXPRESSION_DEPTH) return { ...context, depth };
  throw parsingError(NO_SOURCE, `${expressionTooDeep}: [${compactText(source, context)}]`);
}
