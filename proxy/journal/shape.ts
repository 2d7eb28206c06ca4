/**
 * It reads any text, since a query that does not parse may hold secrets too. An unclosed string runs to the end,
 * and so do comments that nest.
 */
const TOKEN = new RegExp(
  [
    /(?<comment>\/\/.*|\/\*(?:(?:(?!\/\*)[^])*?\*\/|[^]*))/,
    /(?<quotedName>`[^`]*`)/,
    /(?<literal>"""[^]*?(?:"{3,5}|$)|"(?:[^"\\]+|\\[^]?)*"?|'[^']*'?|\d+(?:\.\d*)?(?:e[+-]?\d+)?|(?:true|false)\b)/,
    /\?\d+|[\p{L}_@][\p{L}\d_]*/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'giu',
);

/** Each literal becomes `?`, and comments go. */
export function withoutLiterals(text: string): string {
  return text.replace(TOKEN, (token, comment?: string, quotedName?: string, literal?: string) => {
    if (comment !== undefined) return ' ';
    // A column that was not given a name is named after its expression.
    if (quotedName !== undefined) return `\`${withoutLiterals(quotedName.slice(1, -1))}\``;
    return literal === undefined ? token : '?';
  });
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
