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
export const RUNS_ON = /[\p{L}\p{N}_"'`]/u;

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

/** The same for queries that differ only in their literals, the length of their lists, and their layout. */
export function shapeOf(query: string): string {
  return withoutLiterals(query)
    .replace(/\s+/g, ' ')
    .replace(/ ?([|,]) ?/g, (_, sign: string) => (sign === '|' ? ' | ' : ', '))
    .replace(/([(,[=<>] ?)-\?/g, '$1?')
    .replace(/\?(?:, \?)+/g, '?')
    .trim();
}
