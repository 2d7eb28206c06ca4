import { unsupported } from '../../common/index.ts';
import { checkPatternDepth } from '../limits.ts';
import { LINE_END } from './characters.ts';
import { CharacterReader } from './reader.ts';

const raw = String.raw;

export interface Translation {
  /** For the `v` flag. Java's group 1 is named `g1` here. */
  readonly source: string;
  readonly groupCount: number;
  readonly groupNumbers: ReadonlyMap<string, number>;
  /** The groups that Java keeps from an earlier round of a repetition, where JavaScript forgets them. */
  readonly unsteadyGroups: ReadonlySet<number>;
}

const LETTER = raw`[\p{L}\p{Nd}\p{Mn}_]`;
const NOT_IN_CRLF = raw`(?!(?<=\r)\n)`;
const END_OF_LAST_LINE = raw`(?=(?:\r\n|${LINE_END})?$)${NOT_IN_CRLF}`;

/** By the letter after the backslash. */
const ESCAPES: Readonly<Record<string, string>> = {
  A: '^',
  z: '$',
  Z: END_OF_LAST_LINE,
  R: raw`\r\n|[\n-\r\x85\u2028\u2029]`,
  b: `(?<=${LETTER})(?!${LETTER})|(?<!${LETTER})(?=${LETTER})`,
  B: `(?<=${LETTER})(?=${LETTER})|(?<!${LETTER})(?!${LETTER})`,
};

class Translator extends CharacterReader {
  private groupCount = 0;
  private readonly groupNumbers = new Map<string, number>();
  private readonly unsteadyGroups = new Set<number>();
  /** The groups that a match can pass by. */
  private readonly optionalGroups = new Set<number>();
  private readonly references = new Set<number>();
  private atomCount = 0;
  private lookbehinds = 0;

  translate(): Translation {
    const source = this.choices();
    if (!this.cursor.atEnd) this.fail("Unmatched closing ')'");
    // A reference to a group without a value fails in Java, and matches the empty string in JavaScript.
    if ([...this.references].some((number) => this.optionalGroups.has(number))) {
      throw unsupported('a back reference to an optional group');
    }
    const { groupCount, groupNumbers, unsteadyGroups } = this;
    return { source, groupCount, groupNumbers, unsteadyGroups };
  }

  private groupsSince(count: number): number[] {
    return Array.from({ length: this.groupCount - count }, (_, index) => count + index + 1);
  }

  private choices(): string {
    const before = this.groupCount;
    const choices = [this.sequence()];
    while (this.cursor.accept('|')) choices.push(this.sequence());
    if (choices.length > 1) for (const number of this.groupsSince(before)) this.optionalGroups.add(number);
    return choices.join('|');
  }

  private sequence(): string {
    let source = '';
    for (this.skipComments(); !/^[|)]?$/.test(this.cursor.peek()); this.skipComments()) {
      const before = this.groupCount;
      const isGroup = this.cursor.peek() === '(';
      const atom = this.atom();
      if (atom !== undefined) source += this.quantified(atom, this.groupsSince(before), isGroup);
    }
    return source;
  }

  private quantified(atom: string, groups: readonly number[], isGroup: boolean): string {
    const { cursor } = this;
    this.skipComments();
    const quantifier = cursor.accept('{') ? this.bounds() : cursor.takeWhile(/[*+?]/, 1);
    if (quantifier === '') return atom;
    if (isGroup && this.lookbehinds > 0 && quantifier !== '?') throw unsupported('a repeated group in a look-behind');
    for (const number of groups) {
      if (quantifier !== '?' && this.optionalGroups.has(number)) this.unsteadyGroups.add(number);
      if (/^(?:[*?]|\{0)/.test(quantifier)) this.optionalGroups.add(number);
    }
    const repeated = `(?:${atom})${quantifier}`;
    if (cursor.accept('+')) return this.atomic(repeated);
    return cursor.accept('?') ? `${repeated}?` : repeated;
  }

  private bounds(): string {
    const { cursor } = this;
    const min = cursor.takeWhile(/\d/);
    if (min === '') this.fail('Illegal repetition', 1);
    const max = cursor.accept(',') ? cursor.takeWhile(/\d/) : min;
    if (cursor.next() !== '}') this.fail('Unclosed counted closure');
    if (max !== '' && Number(max) < Number(min)) this.fail('Illegal repetition range');
    if (Math.max(Number(min), Number(max)) >= 2 ** 31) this.fail('Illegal repetition range');
    return `{${min},${max}}`;
  }

  /** A look-ahead never gives back what it has matched. */
  private atomic(source: string): string {
    if (this.lookbehinds > 0) throw unsupported('an atomic group in a look-behind');
    const name = `a${this.atomCount++}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  /** Undefined for what only sets flags. */
  private atom(): string | undefined {
    const { cursor, flags } = this;
    if (cursor.peek() === '{') return '';
    if (/[*+?]/.test(cursor.peek())) this.fail(`Dangling meta character '${cursor.next()}'`);
    if (cursor.accept('(')) return this.group();
    if (cursor.accept('[')) return this.characterSet();
    if (cursor.accept('.')) return flags.includes('s') ? raw`\p{Any}` : `[^${LINE_END}]`;
    if (cursor.accept('^')) return flags.includes('m') ? `(?<=^|${LINE_END})(?!$)${NOT_IN_CRLF}` : '^';
    if (cursor.accept('$')) return flags.includes('m') ? `(?=$|${LINE_END})${NOT_IN_CRLF}` : END_OF_LAST_LINE;
    return (cursor.peek() === '\\' ? this.escape() : undefined) ?? this.single();
  }

  private escape(): string | undefined {
    const { cursor } = this;
    const letter = cursor.peek(1);
    if (!/[AzZRbBGXk1-9]/.test(letter)) return undefined;
    cursor.position += 2;
    if (letter === 'G' || letter === 'X') throw unsupported(`\\${letter} in a regular expression`);
    if (letter in ESCAPES) return `(?:${ESCAPES[letter]})`;
    if (letter === 'k') {
      if (cursor.next() !== '<') this.fail("\\k is not followed by '<' for named capturing group");
      const name = this.groupName();
      return this.reference(this.groupNumbers.get(name) ?? this.fail(`named capturing group <${name}> does not exist`));
    }
    let digits = letter;
    while (/\d/.test(cursor.peek()) && Number(digits + cursor.peek()) <= this.groupCount) digits += cursor.next();
    return this.reference(Number(digits));
  }

  private reference(number: number): string {
    if (this.flags.includes('i')) throw unsupported('a back reference that ignores case');
    this.references.add(number);
    return number > this.groupCount ? '(?!)' : `\\k<g${number}>`;
  }

  private groupName(): string {
    const name = this.cursor.next();
    if (!/[a-zA-Z]/.test(name)) this.fail('capturing group name does not start with a Latin letter');
    const rest = this.cursor.takeWhile(/[a-zA-Z\d]/);
    return this.cursor.next() === '>' ? name + rest : this.fail("named capturing group is missing trailing '>'");
  }

  private group(): string | undefined {
    const { cursor, flags } = this;
    if (!cursor.accept('?')) return `(?<g${++this.groupCount}>${this.body(flags)})`;
    if (cursor.accept('>')) return this.atomic(this.body(flags));
    const look = ['=', '!', '<=', '<!'].find((sign) => cursor.accept(sign));
    if (look) {
      const behind = look.length - 1;
      this.lookbehinds += behind;
      const body = this.body(flags);
      this.lookbehinds -= behind;
      return `(?${look}${body})`;
    }
    if (cursor.accept('<')) {
      const name = this.groupName();
      if (this.groupNumbers.has(name)) this.fail(`Named capturing group <${name}> is already defined`);
      this.groupNumbers.set(name, ++this.groupCount);
      return `(?<g${this.groupCount}>${this.body(flags)})`;
    }
    if (cursor.accept('$') || cursor.accept('@')) this.fail('Unknown group type');
    this.readFlags();
    if (cursor.accept(')')) return undefined;
    return cursor.next() === ':' ? `(?:${this.body(flags)})` : this.fail('Unknown inline modifier');
  }

  private readFlags(): void {
    const on = this.cursor.takeWhile(/[imsuxdcU]/);
    const off = this.cursor.accept('-') ? this.cursor.takeWhile(/[imsuxdcU]/) : '';
    if (/[dcU]/.test(on)) throw unsupported(`the flags (?${on}) in a regular expression`);
    this.flags = [...new Set(this.flags + on)].filter((flag) => !off.includes(flag)).join('');
  }

  /** Flags that are set inside a group end with it. */
  private body(outerFlags: string): string {
    checkPatternDepth(++this.depth);
    const source = this.choices();
    if (this.cursor.next() !== ')') this.fail('Unclosed group');
    this.flags = outerFlags;
    this.depth--;
    return source;
  }
}

/** Rewrites a Java regular expression for JavaScript. Throws Java's error for a bad one. */
export function translateJavaRegex(pattern: string): Translation {
  return new Translator(pattern).translate();
}

/** To test texts with. `isFreeSpaced` is Java's COMMENTS flag. Tests also hold patterns that only JavaScript takes. */
export function javaRegExp(pattern: string, isFreeSpaced = false): RegExp {
  try {
    return new RegExp(translateJavaRegex(isFreeSpaced ? `(?x)${pattern}` : pattern).source, 'v');
  } catch {
    return new RegExp(isFreeSpaced ? pattern.replace(/(\\.)|\s|#.*/g, '$1') : pattern);
  }
}
