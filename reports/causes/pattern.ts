const MAX_LENGTH = 2000;

/** What follows these in square brackets is a word of the language, and so a part of the cause. */
const BEFORE_KEYWORD =
  /(?:function|type|type named|metadata field|must be|building|capability|option|\[esql\/query\] failed to parse field) $/i;
/** What follows these is an expression, of which the function is a part of the cause. */
const BEFORE_EXPRESSION = /(?:argument|evaluation) of $|(?:format|algorithm) for $/;

/**
 * A message without what belongs to one query: its place, its names, its literals, and suggestions. Of an error with
 * several problems, the first.
 */
export function patternOf(message: string): string {
  const [first] = message
    .slice(0, MAX_LENGTH)
    .replace(/^Found \d+ problems?\n/, '')
    .split(/\n(?=line -?\d+:)|; line -?\d+:/);
  const text = first
    .replace(/^(?:[Ll]ine -?\d+:-?\d+: |\[\d+:\d+\] )+/, '')
    .replace(/,? did you mean [^]*/, '')
    .replace(/^(?:first|second|third|fourth|fifth) (?=argument)/, '');
  return syntaxPatternOf(text) ?? withoutQuotations(text);
}

/** The token at which a parser stopped is the cause if it is a sign or a command. */
function syntaxPatternOf(text: string): string | undefined {
  const found =
    /^(?:mismatched input|extraneous input|token recognition error at:|no viable alternative at input|missing .* at) '(.*?)'(?: expecting|$)/s.exec(
      text,
    ) ?? /^syntax error: expected .* but found \[(.*)\]/s.exec(text);
  if (!found) return undefined;
  const token = found[1].trim();
  if (/'dissect'|DISSECT/.test(text) && /^\w+$/.test(token))
    return `syntax error at the command [${token.toUpperCase()}]`;
  const sign = /^[^\p{L}\p{N}_@"`\s]+/u.exec(token)?.[0];
  // Where only one or two tokens may stand, they tell the place in the language.
  const expected = / expecting \{?([^,{}]+(?:, [^,{}]+)?)\}?$/.exec(text)?.[1];
  return `syntax error at ${sign ? `[${sign}]` : 'a name or a value'}${expected ? `, expecting ${expected}` : ''}`;
}

function withoutQuotations(text: string): string {
  let [result, at] = ['', 0];
  const plain = (part: string): string =>
    part.replace(/(?<![\p{L}\d])(?:"[^"]*"|'[^']*'|\{[^}]*\}|-?\d+(?:\.\d+)?)/gu, '…');
  for (let start = text.indexOf('['); start >= 0; start = text.indexOf('[', at)) {
    const [before, end] = [text.slice(0, start), endOfBrackets(text, start)];
    const quoted = text.slice(start + 1, end);
    const name = /^(\w+)\(/.exec(quoted)?.[1].toUpperCase();
    const isKeyword = (BEFORE_KEYWORD.test(before) || text.startsWith('] type for', end)) && /^[\w\s,]+$/.test(quoted);
    const kept = isKeyword
      ? before.endsWith('function ')
        ? quoted.toUpperCase()
        : quoted
      : BEFORE_EXPRESSION.test(before) && name;
    result += `${plain(text.slice(at, start))}[${kept || '…'}]`;
    at = end + 1;
  }
  return (result + plain(text.slice(at))).trim();
}

/** A quoted literal may leave brackets open. */
function endOfBrackets(text: string, start: number): number {
  for (let [at, depth] = [start, 0]; at < text.length; at++) {
    depth += text[at] === '[' ? 1 : text[at] === ']' ? -1 : 0;
    if (depth === 0) return at;
  }
  return text.lastIndexOf(']') > start ? text.lastIndexOf(']') : text.length;
}
