// Java's sets of characters, as operands for a JavaScript expression with the `v` flag.
const raw = String.raw;

export interface CaseRules {
  /** `(?i)` */
  readonly ignoreCase: boolean;
  /** `(?u)`: beyond ASCII too. */
  readonly unicodeCase: boolean;
}

export const escaped = (code: number): string => `\\u{${code.toString(16)}}`;

const LAST_CASED = 0x1e943;

function otherCases(code: number): number[] {
  const character = String.fromCodePoint(code);
  const upper = character.toUpperCase();
  return [upper, upper.toLowerCase(), character.toLowerCase()]
    .filter((other) => other !== character && [...other].length === 1)
    .map((other) => other.codePointAt(0) ?? code);
}

/** JavaScript cannot ignore case in only a part of an expression, so the other cases are spelt out. */
export function rangeOf(from: number, to: number, { ignoreCase, unicodeCase }: CaseRules): string {
  const others = new Set<number>();
  const last = ignoreCase ? Math.min(to, unicodeCase ? LAST_CASED : 0x7f) : -1;
  for (let code = from; code <= last; code++) {
    for (const other of otherCases(code)) if (other < from || other > to) others.add(other);
  }
  if (from === to && others.size === 0) return escaped(from);
  return `[${escaped(from)}-${escaped(to)}${[...others].map(escaped).join('')}]`;
}

export const LINE_END = raw`[\n\r\x85\u2028\u2029]`;

/** By the letter after the backslash. Its upper case stands for all other characters. */
export const SHORTHANDS: Readonly<Record<string, string>> = {
  d: '[0-9]',
  w: '[a-zA-Z0-9_]',
  s: raw`[ \t-\r]`,
  h: raw`[ \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000]`,
  v: raw`[\n-\r\x85\u2028\u2029]`,
};

const POSIX_CLASSES = new Map([
  ['Lower', '[a-z]'],
  ['Upper', '[A-Z]'],
  ['ASCII', raw`[\x00-\x7f]`],
  ['Alpha', '[a-zA-Z]'],
  ['Digit', '[0-9]'],
  ['Alnum', '[a-zA-Z0-9]'],
  ['Punct', raw`[[\x21-\x7e]--[a-zA-Z0-9]]`],
  ['Graph', raw`[\x21-\x7e]`],
  ['Print', raw`[\x20-\x7e]`],
  ['Blank', raw`[ \t]`],
  ['Cntrl', raw`[\x00-\x1f\x7f]`],
  ['XDigit', '[0-9a-fA-F]'],
  ['Space', SHORTHANDS.s],
]);

function ifKnown(property: string): string | undefined {
  try {
    return new RegExp(`\\p{${property}}`, 'u').source;
  } catch {
    return undefined;
  }
}

/** `\p{name}`, if JavaScript has its like. */
export function propertyNamed(name: string, { ignoreCase }: CaseRules): string | undefined {
  if (POSIX_CLASSES.has(name)) return POSIX_CLASSES.get(ignoreCase && /^(Low|Upp)er$/.test(name) ? 'Alpha' : name);
  const category = /^(?:Is|gc=|general_category=)?([A-Z][a-z]?)$/.exec(name)?.[1];
  if (category) return ifKnown(ignoreCase && /^L[ult]$/.test(category) ? 'LC' : category);
  const word = /^(?:Is|sc=|script=)([A-Za-z_]+)$/.exec(name)?.[1];
  if (!word) return undefined;
  const title = word.toLowerCase().replace(/(?<=^|_)./g, (letter) => letter.toUpperCase());
  return /^(Alphabetic|Letter|Punctuation|White_Space)$/.test(title) ? ifKnown(title) : ifKnown(`Script=${title}`);
}
