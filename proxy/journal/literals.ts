import { HIDDEN, RUNS_ON, withoutLiterals } from '../../reports/index.ts';
import { tokensOf, type QueryToken } from '../query-text.ts';

/** Does what `withoutLiterals` does for a whole ES|QL query, whose commands each cut their text in their own way. Names of indices stay. */
export function esqlWithoutLiterals(query: string): string {
  let [result, end] = ['', 0];
  let beforeQuotes: string | undefined;
  for (const token of tokensOf(query)) {
    const gap = query.slice(end, token.offset);
    result += /\S/.test(gap) ? ' ' : gap;
    end = token.offset + token.text.length;
    if (/["`]/.test(token.text) && !token.namesIndex) beforeQuotes ??= result;
    if (isOdd(token, query)) return (beforeQuotes ?? result) + HIDDEN;
    result += token.namesIndex ? token.text : token.kind === 'string' ? HIDDEN : withoutLiterals(token.text);
  }
  return result;
}

function isOdd({ kind, text, offset, namesIndex }: QueryToken, query: string): boolean {
  if (kind === 'invalid' || query.startsWith('/*', offset)) return true;
  if (kind === 'string') return RUNS_ON.test(query.charAt(offset + text.length));
  if (kind === 'unknown') return !/^[a-z_]+$/i.test(text);
  // After a forgotten pipe, the rest of the query is read as names of indices or policies.
  if (kind === 'source') return namesIndex ? text.includes('"') : !/^_\w+$/.test(text);
  return kind === 'policy' && /['`=]/.test(text);
}
