import { ElasticsearchError, unsupported } from '../../common/index.ts';
import { codeOf, Cursor } from '../cursor.ts';
import { checkPatternDepth } from '../limits.ts';
import { propertyNamed, rangeOf, SHORTHANDS, type CaseRules } from './characters.ts';

export const PATTERN_SYNTAX = 'pattern_syntax_exception';

const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, f: 12, r: 13, e: 27 };

/** Between `\Q` and `\E` all is literal. */
function withoutQuoting(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (escape, quoted: string | undefined) =>
    quoted === undefined ? escape : quoted.replace(/[^a-z\d\x80-\uffff]/gi, '\\$&').replace(/^\d/, '\\x3$&'),
  );
}

/** Reads the parts of a Java regular expression that stand for one character. */
export class CharacterReader {
  protected readonly cursor: Cursor;
  /** The letters of the inline flags that are on. */
  protected flags = '';
  protected depth = 0;

  constructor(private readonly pattern: string) {
    this.cursor = new Cursor(withoutQuoting(pattern));
  }

  /** A character, an escape for one, or a class such as `\d`. */
  protected single(): string {
    return this.namedClass() ?? this.rangeFrom(this.character());
  }

  /** From after the opening bracket. */
  protected characterSet(): string {
    const { cursor } = this;
    checkPatternDepth(++this.depth);
    const negated = cursor.accept('^');
    const unions = [''];
    for (let isFirst = true; ; isFirst = false) {
      this.skipComments();
      if (cursor.atEnd) this.fail('Unclosed character class');
      if (!isFirst && cursor.accept(']')) break;
      if (cursor.accept('&&')) unions.push('');
      else unions[unions.length - 1] += cursor.accept('[') ? this.characterSet() : this.member();
    }
    this.depth--;
    const operands = unions.filter((union) => union !== '').map((union) => `[${union}]`);
    return `[${negated ? '^' : ''}${operands.join('&&') || '[]'}]`;
  }

  protected skipComments(): void {
    if (!this.flags.includes('x')) return;
    do this.cursor.takeWhile(/[ \t-\r]/);
    while (this.cursor.peek() === '#' && this.cursor.takeWhile(/[^\n\r]/));
  }

  /** Java points at the last character that it has taken, or `shift` past it. */
  protected fail(description: string, shift = 0): never {
    const index = this.cursor.position - 1 + shift;
    const heading = index < 0 ? description : `${description} near index ${index}`;
    const pointer = index >= 0 && index < this.pattern.length ? `\n${' '.repeat(index)}^` : '';
    throw new ElasticsearchError(400, PATTERN_SYNTAX, `${heading}\n${this.pattern}${pointer}`);
  }

  private get caseRules(): CaseRules {
    return { ignoreCase: this.flags.includes('i'), unicodeCase: this.flags.includes('u') };
  }

  private rangeFrom(from: number, to = from): string {
    return rangeOf(from, to, this.caseRules);
  }

  private member(): string {
    const { cursor } = this;
    const named = this.namedClass();
    if (named) return named;
    const from = this.character();
    if (cursor.peek() !== '-' || /[[\]]/.test(cursor.peek(1))) return this.rangeFrom(from);
    cursor.next();
    const to = this.namedClass() ? -1 : this.character();
    if (to < from) this.fail('Illegal character range');
    return this.rangeFrom(from, to);
  }

  private namedClass(): string | undefined {
    const letter = this.cursor.peek(1);
    if (this.cursor.peek() !== '\\' || !/[dwshvp]/i.test(letter)) return undefined;
    this.cursor.position += 2;
    const members = SHORTHANDS[letter.toLowerCase()] ?? this.property();
    return letter < 'a' ? `[^${members}]` : members;
  }

  private property(): string {
    const { cursor } = this;
    const isBraced = cursor.accept('{');
    const name = isBraced ? cursor.takeWhile(/[^}]/) : cursor.next();
    if (isBraced && cursor.next() !== '}') this.fail('Unclosed character family');
    if (isBraced && name === '') this.fail('Empty character family');
    const members = propertyNamed(name, this.caseRules);
    if (members) return members;
    if (/^(Is|In|java|L[CD1]$|all$)|=/.test(name)) throw unsupported(`\\p{${name}} in a regular expression`);
    return this.fail(`Unknown character property name {${name || '\0'}}`);
  }

  private character(): number {
    const { cursor } = this;
    if (!cursor.accept('\\')) return codeOf(cursor.next());
    const letter = cursor.next();
    if (letter === '') this.fail('Unexpected internal error');
    if (letter === '0') return this.octal();
    if (letter === 'x') return this.hexadecimal();
    if (letter === 'u') return this.utf16();
    if (letter === 'c') return cursor.atEnd ? this.fail('Illegal control escape sequence') : codeOf(cursor.next()) ^ 64;
    if (letter === 'N') throw unsupported('\\N in a regular expression');
    if (!/[a-zA-Z\d]/.test(letter)) return codeOf(letter);
    return CONTROLS[letter] ?? this.fail('Illegal/unsupported escape sequence');
  }

  private octal(): number {
    const digits = this.cursor.takeWhile(/[0-7]/, this.cursor.peek() <= '3' ? 3 : 2);
    return digits === '' ? this.fail('Illegal octal escape sequence', 1) : parseInt(digits, 8);
  }

  private digits(count: number, kind: string): number {
    const digits = this.cursor.takeWhile(/[\da-f]/i, count);
    return digits.length < count ? this.fail(`Illegal ${kind} escape sequence`, 1) : parseInt(digits, 16);
  }

  private hexadecimal(): number {
    if (!/[\da-f]/i.test(this.cursor.peek(1)) || !this.cursor.accept('{')) return this.digits(2, 'hexadecimal');
    const code = parseInt(this.cursor.takeWhile(/[\da-f]/i), 16);
    if (code > 0x10ffff) this.fail('Hexadecimal codepoint is too big');
    return this.cursor.next() === '}' ? code : this.fail('Unclosed hexadecimal escape sequence');
  }

  private utf16(): number {
    const high = this.digits(4, 'Unicode');
    const start = this.cursor.position;
    if (high >> 10 !== 0x36 || !this.cursor.accept('\\u')) return high;
    const code = codeOf(String.fromCharCode(high, this.digits(4, 'Unicode')));
    if (code === high) this.cursor.position = start;
    return code;
  }
}
