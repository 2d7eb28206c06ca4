import { parsingError, type ElasticsearchError } from '../../common/index.ts';
import type { Token } from './tokenize.ts';

const WORDINGS =
  /^line -?\d+:-?\d+: (syntax error: |mismatched input |extraneous input |no viable alternative |missing \S.* at '|token recognition error |rule \w+ failed predicate)/s;

/** Whether an error's reason is that of a pure syntax error, as Elasticsearch words it or as the engine does. */
export function isSyntaxErrorText(reason: string): boolean {
  return WORDINGS.test(reason);
}

/** Kinds of token that are named as one when all of them would do. The first group that fits takes its members. */
const GROUPS: readonly (readonly [description: string, kinds: string])[] = [
  ['an expression', 'name backticked param nameparam integer decimal string TRUE FALSE NULL [ ( + -'],
  ['a constant', 'param integer decimal string TRUE FALSE NULL [ + -'],
  ['a name', 'name backticked'],
  ['a column name or pattern', 'pattern param nameparam'],
  ['an operator', '+ - * / %'],
];
const IMPLIED: Readonly<Record<string, string>> = {
  'an expression': 'NOT',
  'a name': 'param nameparam',
  'an operator': '== != < <= > >= AND OR NOT IS IN LIKE RLIKE :: : . ( name',
};

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  end: 'the end of the query',
  source: 'a name',
  policy: 'a policy name',
  string: 'a string in double quotes',
  integer: 'a whole number',
  decimal: 'a decimal number',
  name: 'a time unit',
};

function describeExpected(expected: ReadonlySet<string>): string {
  const left = new Set(expected);
  const descriptions: string[] = [];
  for (const [description, list] of GROUPS) {
    const kinds = list.split(' ');
    if (!kinds.every((kind) => left.has(kind))) continue;
    descriptions.push(description);
    for (const kind of [...kinds, ...(IMPLIED[description]?.split(' ') ?? [])]) left.delete(kind);
  }
  descriptions.push(...[...left].map((kind) => DESCRIPTIONS[kind] ?? (/^\w/.test(kind) ? kind : `[${kind}]`)));
  const last = descriptions.pop();
  return descriptions.length > 0 ? `${descriptions.join(', ')} or ${last}` : `${last}`;
}

const INVALID_CHARACTERS: Readonly<Record<string, string>> = {
  "'": 'strings are written in double quotes, not in single ones',
  '"': String.raw`this string is not closed on its line, or has an escape other than \t, \n, \r, \" and \\`,
  '`': 'this name in backticks is empty, not closed, or not allowed here',
};

export function invalidCharacter(token: Token, wording?: string): ElasticsearchError {
  const cause = INVALID_CHARACTERS[token.text] ?? `unexpected character [${token.text}]`;
  return parsingError(token, `syntax error: ${cause}`, wording);
}

/** The error for a query that stops making sense at `token`. */
export function syntaxError(token: Token, expected: ReadonlySet<string>, wording?: string): ElasticsearchError {
  const found = token.kind === 'end' ? DESCRIPTIONS.end : `[${token.text}]`;
  return parsingError(token, `syntax error: expected ${describeExpected(expected)}, but found ${found}`, wording);
}
