// What Elasticsearch notices while it cuts the query into tokens.
import { NO_SOURCE, parsingError, type ElasticsearchError } from '../../common/index.ts';
import { expressionTooDeep, MAX_EXPRESSION_DEPTH } from './limits.ts';
import { unrecognized } from './node-wording.ts';
import { invalidCharacter } from './syntax-error.ts';
import type { Token } from './tokenize.ts';

export interface BadToken {
  readonly index: number;
  readonly error: ElasticsearchError;
}

export function isParam({ kind }: Token): boolean {
  return kind === 'param' || kind === 'nameparam';
}

/** What follows the question marks. */
export function paramKey({ text }: Token): string {
  return text.replace(/^\?+/, '');
}

export function paramStyle(token: Token): 'anonymous' | 'positional' | 'named' {
  const key = paramKey(token);
  return key === '' ? 'anonymous' : /^\d/.test(key) ? 'positional' : 'named';
}

function paramProblem(token: Token, earlier: readonly Token[], given: number): string | undefined {
  const style = paramStyle(token);
  const first = paramStyle(earlier[0] ?? token);
  if (style !== first) {
    const rule = 'use one of positional, named or anonymous params';
    return `Inconsistent parameter declaration, ${rule} but not a combination of ${style} and ${first}`;
  }
  return style === 'anonymous' && earlier.length >= given ? `Not enough actual parameters ${given}` : undefined;
}

/** A syntax error further left comes before a bad token. What comes before any syntax error is thrown. */
export function firstBadToken(query: string, tokens: readonly Token[], paramCount: number): BadToken | undefined {
  const params: Token[] = [];
  let parentheses = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.kind === 'invalid') return { index, error: invalidCharacter(token, unrecognized(query, token)) };
    if (token.kind === 'unopened') throw parsingError(NO_SOURCE, `Invalid query [${query}]`);
    parentheses += token.kind === '(' ? 1 : token.kind === ')' ? -1 : 0;
    if (parentheses > MAX_EXPRESSION_DEPTH) throw parsingError(NO_SOURCE, expressionTooDeep);
    if (!isParam(token)) continue;
    const problem = paramProblem(token, params, paramCount);
    if (problem) return { index, error: parsingError(token, problem) };
    params.push(token);
  }
  return undefined;
}
