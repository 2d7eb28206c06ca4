import { tokensOf, type QueryToken } from '../query-text.ts';

export const HIDDEN = '?';

const TOKEN = new RegExp(
  [
    /(?<comment>\/\/[^\r\n]*|\/\*(?:(?!\/\*)[^])*?\*\/)/,
    /`(?<quotedName>[^`]*(?:``[^`]*)*)`/,
    /(?<string>"""[^\r\n]*?"{3,5}|"[^"\\\r\n]*(?:\\[^\r\n][^"\\\r\n]*)*")/,
    /(?<odd>["'`]|\/\*|\?["'])/,
    /(?<literal>\d+(?:\.\d*)?(?:e[+-]?\d+)?|(?:true|false)\b)/,
    /\?\d+|[\p{L}_@][\p{L}\d_]*/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'giu',
);

/** A string that runs into a word or another quote has most likely ended at a quote that was meant as text. */
const RUNS_ON = /[\p{L}\p{N}_"'`]/u;

/**
 * Each literal of an expression or of an EQL query becomes `?`, and comments go. A text that does not parse may hold
 * secrets too: if its quotes do not pair up, nobody can tell what is inside them, and all from the first one goes.
 */
export function withoutLiterals(text: string): string {
  let [result, end] = ['', 0];
  let beforeQuotes: string | undefined;
  for (const { 0: token, index, groups = {} } of text.matchAll(TOKEN)) {
    const { comment, quotedName, string, odd, literal } = groups;
    result += text.slice(end, index);
    end = index + token.length;
    if (string ?? odd ?? quotedName) beforeQuotes ??= result;
    if (odd || (string && RUNS_ON.test(text.charAt(end)))) return beforeQuotes + HIDDEN;
    if (quotedName === undefined) result += comment ? ' ' : (string ?? literal) ? HIDDEN : token;
    // A column that was not given a name is named after its expression.
    else result += `\`${withoutLiterals(quotedName.replaceAll('``', '`')).replaceAll('`', '``')}\``;
  }
  return result + text.slice(end);
}

/** The same for a whole ES|QL query, whose commands each cut their text in their own way. Names of indices stay. */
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
