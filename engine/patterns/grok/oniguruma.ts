import { createRequire } from 'node:module';
import type * as Library from 'oniguruma-to-es';
import { illegalArgument, unsupported } from '../../common/index.ts';
import { checkPatternDepth } from '../limits.ts';

export interface Compiled {
  readonly regexp: RegExp;
  /** For each name of a group, the names in `regexp` of the groups that bear it. */
  readonly groups: ReadonlyMap<string, readonly string[]>;
}

/** An escape, a set of characters, a comment, the start of a named group, a count, or one character. */
const PIECE =
  /\\k[<'][^>']*[>']|\\[pPx]\{[^}]*\}|\\.?|\[\^?\]?(?:\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|[^\]\\])*\]?|\(\?#[^)]*\)|\(\?(?:<(?![=!])[^>)]*>?|'[^')]*'?|<?[=!]|[>~]|[imx-]*[:)]?)|\{\d+(?:,\d*)?\}|./gsu;

/** Here `\b` knows the letters of all scripts, though `\w`, `\d` and `\s` are ASCII. */
const LETTER = String.raw`[\p{L}\p{M}\p{Nd}\p{Pc}]`;
const REPLACEMENTS: ReadonlyMap<string, string> = new Map([
  ['\\b', `(?:(?<=${LETTER})(?!${LETTER})|(?<!${LETTER})(?=${LETTER}))`],
  ['\\B', `(?:(?<=${LETTER})(?=${LETTER})|(?<!${LETTER})(?!${LETTER}))`],
]);

/** The library's complaints, and Elasticsearch's words for them. */
const WORDINGS: readonly (readonly [RegExp, string])[] = [
  [/Unclosed group/, 'end pattern with unmatched parenthesis'],
  [/Unmatched "\)"/, 'unmatched close parenthesis'],
  [/Empty character class/, 'empty char-class'],
  [/Unclosed character class/, 'premature end of char-class'],
  [/Quantifier requires a repeatable token/, 'target of repeat operator is not specified'],
  [/range out of order/, 'empty range in char class'],
  [/Invalid character class range/, 'unmatched range specifier in char-class'],
  [/Incomplete escape/, 'end pattern at escape'],
  [/Numbered backref/, 'numbered backref/call is not allowed. (use name)'],
  [/Quantifier value unsupported/, 'too big number for repeat range'],
];

interface OpenGroup {
  readonly isLookbehind: boolean;
  captures: boolean;
  /** Whether a match of the group can pass by some of what is in it. */
  branches: boolean;
}

/** Checks what the library lets pass. */
function checkQuantifier(piece: string, open: readonly OpenGroup[], repeated: OpenGroup | undefined): void {
  const [min, max = min] = piece.match(/\d+|(?<=,)\}/g)?.map(Number) ?? [];
  if (max < min) throw illegalArgument('upper is smaller than lower in repeat range');
  if ((min === undefined || min !== max) && open.some(({ isLookbehind }) => isLookbehind)) {
    throw illegalArgument('invalid pattern in look-behind');
  }
  // JavaScript forgets the captures of earlier rounds, and Oniguruma keeps them.
  if (piece !== '?' && repeated?.captures && repeated.branches) {
    throw unsupported('a GROK pattern that repeats a group with optional captures');
  }
}

function nameOfGroup(piece: string): string {
  const name = piece.slice(3).replace(/[>']$/, '');
  if (name === '') throw illegalArgument('group name is empty');
  if (/^[\d-]/.test(name) || !/[>']$/.test(piece)) throw illegalArgument(`invalid group name <${name}>`);
  return name;
}

/** Elasticsearch takes any text as the name of a group, and the same one twice. The library does neither. */
function withPlainNames(pattern: string, groups: Map<string, string[]>): string {
  const open: OpenGroup[] = [];
  let closed: OpenGroup | undefined;
  let count = 0;
  return pattern.replace(PIECE, (piece: string, offset: number) => {
    const previous = closed;
    closed = piece === ')' ? open.pop() : undefined;
    if (/^(?:[*+?]|\{\d)/.test(piece)) checkQuantifier(piece, open, previous);
    if (piece === '|' && open.length > 0) open[open.length - 1].branches = true;
    if ((closed?.captures && closed.branches) || (previous?.captures && /^[*?{]/.test(piece))) {
      for (const group of open) group.branches = true;
    }
    if (piece.startsWith('\\k') && piece.length > 2) {
      const name = piece.slice(3, -1);
      const references = groups.get(name)?.map((group) => `\\k<${group}>`);
      if (!references) throw illegalArgument(`undefined name <${name}> reference`);
      return `(?:${references.reverse().join('|')})`;
    }
    if (!piece.startsWith('(') || piece.endsWith(')')) return REPLACEMENTS.get(piece) ?? piece;
    if (/^\(\?[imx-]*$/.test(piece)) {
      throw illegalArgument(
        offset + piece.length === pattern.length ? 'end pattern in group' : 'undefined group option',
      );
    }
    const isNamed = /^\(\?(?:'|<(?![=!]))/.test(piece);
    checkPatternDepth(open.push({ isLookbehind: /^\(\?<[=!]/.test(piece), captures: false, branches: false }));
    if (!isNamed) return piece;
    const [name, plain] = [nameOfGroup(piece), `g${count++}`];
    groups.set(name, [...(groups.get(name) ?? []), plain]);
    for (const group of open) group.captures = true;
    return `(?<${plain}>`;
  });
}

/** Throws an `illegal_argument_exception` with Elasticsearch's words for a bad pattern. */
export function compileOniguruma(pattern: string): Compiled {
  const groups = new Map<string, string[]>();
  const plain = withPlainNames(pattern, groups);
  const { toRegExp } = createRequire(import.meta.url)('oniguruma-to-es') as typeof Library;
  try {
    return { regexp: toRegExp(plain, { flags: 'DSW' }), groups };
  } catch (error) {
    const { message } = error as Error;
    const wording = WORDINGS.find(([complaint]) => complaint.test(message));
    throw wording ? illegalArgument(wording[1]) : unsupported(`this GROK pattern (${message.slice(0, 200)})`);
  }
}
