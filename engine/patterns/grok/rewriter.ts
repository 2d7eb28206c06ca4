import { illegalArgument, unsupported } from '../../common/index.ts';
import { checkPatternDepth } from '../limits.ts';

/** An escape, a set of characters, a comment, the start of a named group, a quantifier, or one character. */
const PIECE =
  /\\k[<'][^>']{0,999}[>']|\\[pPx]\{[^}]{0,999}\}|\\.?|\[\^?\]?(?:\\.|\[\^?\]?(?:\\.|[^[\]\\])*\]|[^\]\\])*\]?|\(\?#[^)]*\)|\(\?(?:<(?![=!])[^>)]*>?|'[^')]*'?|<?[=!]|[>~]|[imx-]*[:)]?)|[*+?][?+]?|\{(?:\d+(?:,\d*)?|,\d+)\}\??|./gsu;

/** Here `\b` knows the letters of all scripts, though `\w`, `\d` and `\s` are ASCII. */
const LETTER = String.raw`[\p{L}\p{M}\p{Nd}\p{Pc}]`;
const REPLACEMENTS: ReadonlyMap<string, string> = new Map([
  ['\\b', `(?:(?<=${LETTER})(?!${LETTER})|(?<!${LETTER})(?=${LETTER}))`],
  ['\\B', `(?:(?<=${LETTER})(?=${LETTER})|(?<!${LETTER})(?!${LETTER}))`],
]);

/** A group or a single piece: what a quantifier applies to. */
interface Part {
  readonly text: string;
  readonly isAssertion: boolean;
  /** It is, or holds, a named group. */
  readonly captures: boolean;
  /** A match of it can pass by a named group inside it. */
  readonly skipsCaptures: boolean;
  readonly canBeEmpty: boolean;
}

interface OpenGroup {
  readonly opening: string;
  /** The parts of each of its choices. */
  readonly choices: Part[][];
}

const QUANTIFIER = /^(?:[*+?]|\{.)/;
const ASSERTION = /^(?:[$^]|\\[AbBGzZ]|\(\?<?[=!])$/;
const NAMED = /^\(\?(?:'|<(?![=!]))/;

function boundsOf(quantifier: string): [min: number, max: number] {
  const [, min, comma, max] = /^\{(\d*)(,?)(\d*)/.exec(quantifier) ?? [];
  if (min === undefined) return [quantifier[0] === '+' ? 1 : 0, quantifier[0] === '?' ? 1 : Infinity];
  return [Number(min), Number(comma ? max || Infinity : min)];
}

const textOf = ({ opening, choices }: OpenGroup): string =>
  opening + choices.map((parts) => parts.map(({ text }) => text).join('')).join('|');

function closed(group: OpenGroup): Part {
  const { opening, choices } = group;
  const holdsCaptures = choices.flat().some(({ captures }) => captures);
  const isAssertion = ASSERTION.test(opening);
  return {
    text: `${textOf(group)})`,
    isAssertion,
    captures: holdsCaptures || NAMED.test(opening),
    skipsCaptures: (holdsCaptures && choices.length > 1) || choices.flat().some(({ skipsCaptures }) => skipsCaptures),
    canBeEmpty: isAssertion || choices.some((parts) => parts.every(({ canBeEmpty }) => canBeEmpty)),
  };
}

/** JavaScript drops a round that matched nothing, and forgets the captures of earlier rounds. Oniguruma keeps both. */
function quantified(part: Part, quantifier: string): Part {
  const [min, max] = boundsOf(quantifier);
  if (max < min) throw illegalArgument('upper is smaller than lower in repeat range');
  if (max > 1 && part.captures && (part.skipsCaptures || part.canBeEmpty)) {
    throw unsupported('a GROK pattern that repeats a group whose captures can be skipped or empty');
  }
  const asChoice: Record<string, string> = {
    '?': `(?:${part.text}|)`,
    '??': `(?:|${part.text})`,
    '?+': `(?>${part.text}|)`,
  };
  const plain = part.isAssertion ? `(?:${part.text})${quantifier}` : part.text + quantifier;
  return {
    text: (part.captures && asChoice[quantifier]) || plain,
    isAssertion: false,
    captures: part.captures,
    skipsCaptures: part.skipsCaptures || (part.captures && min === 0),
    canBeEmpty: part.canBeEmpty || min === 0,
  };
}

/** Bridges the differences between Elasticsearch's dialect of Oniguruma and the library's. */
export class Rewriter {
  /** Elasticsearch takes any text as the name of a group, and the same one twice. These are the names put instead. */
  readonly groups = new Map<string, string[]>();
  private groupCount = 0;
  private readonly open: OpenGroup[] = [{ opening: '', choices: [[]] }];

  rewrite(pattern: string): string {
    for (const { 0: piece, index } of pattern.matchAll(PIECE)) {
      if (pattern.startsWith('(?(', index)) throw unsupported('a conditional group in a GROK pattern');
      if (/^\(\?[imx-]*$/.test(piece)) {
        throw illegalArgument(
          index + piece.length === pattern.length ? 'end pattern in group' : 'undefined group option',
        );
      }
      if (/^\[\^?\][^\]]*$/.test(piece)) throw illegalArgument('empty char-class');
      this.add(piece);
    }
    return this.open.map(textOf).join('');
  }

  private get parts(): Part[] {
    const { choices } = this.open[this.open.length - 1];
    return choices[choices.length - 1];
  }

  private add(piece: string): void {
    if (piece === '|') this.open[this.open.length - 1].choices.push([]);
    else if (piece === ')') this.close();
    else if (QUANTIFIER.test(piece)) this.quantify(piece);
    else if (piece.startsWith('(') && !piece.endsWith(')')) {
      checkPatternDepth(this.open.push({ opening: NAMED.test(piece) ? this.renamed(piece) : piece, choices: [[]] }));
    } else {
      const text = /^\\k./.test(piece) ? this.reference(piece.slice(3, -1)) : (REPLACEMENTS.get(piece) ?? piece);
      const isAssertion = ASSERTION.test(piece);
      this.parts.push({ text, isAssertion, captures: false, skipsCaptures: false, canBeEmpty: isAssertion });
    }
  }

  private close(): void {
    if (this.open.length === 1) throw illegalArgument('unmatched close parenthesis');
    const [group] = this.open.splice(-1);
    this.parts.push(closed(group));
  }

  private quantify(quantifier: string): void {
    const part = this.parts.pop();
    if (!part) throw illegalArgument('target of repeat operator is not specified');
    const [min, max] = boundsOf(quantifier);
    if (min < max && this.open.some(({ opening }) => /^\(\?<[=!]/.test(opening))) {
      throw illegalArgument('invalid pattern in look-behind');
    }
    this.parts.push(quantified(part, quantifier));
  }

  private renamed(opening: string): string {
    const name = opening.slice(3).replace(/[>']$/, '');
    if (name === '') throw illegalArgument('group name is empty');
    if (/^[\d-]/.test(name) || !/[>']$/.test(opening)) throw illegalArgument(`invalid group name <${name}>`);
    const plain = `g${this.groupCount++}`;
    this.groups.set(name, [...(this.groups.get(name) ?? []), plain]);
    return `(?<${plain}>`;
  }

  private reference(name: string): string {
    const groups = this.groups.get(name);
    if (!groups) throw illegalArgument(`undefined name <${name}> reference`);
    return `(?:${groups
      .map((group) => `\\k<${group}>`)
      .reverse()
      .join('|')})`;
  }
}
