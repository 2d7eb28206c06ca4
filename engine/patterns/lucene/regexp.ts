import { illegalArgument } from '../../common/index.ts';
import { codeOf, Cursor } from '../cursor.ts';
import { checkPatternDepth } from '../limits.ts';
import { remember } from '../remember.ts';
import { automatonOf } from './automaton.ts';
import { Compilation } from './compilation.ts';
import { intervalTerm } from './interval.ts';
import { Terms, type Term } from './terms.ts';

export interface RegexpOptions {
  /** As in Lucene, only for ASCII letters, and not for those of a range. */
  readonly caseInsensitive?: boolean;
  /** Which of the optional operators `&~@#<` are on. All are by default. */
  readonly operators?: string;
}

const MAX_INT = 2 ** 31 - 1;

/** Pairs of first and last characters. The upper-case letter stands for all other characters. */
const CLASSES: Readonly<Record<string, readonly string[]>> = {
  d: ['09'],
  s: ['  ', '\t\n', '\r\r'],
  w: ['az', 'AZ', '__', '09'],
};

/** Where an operand is expected, any character is one: `*a` and `|a` start with a literal. */
class RegexpReader {
  private readonly cursor: Cursor;
  private depth = 0;

  constructor(
    private readonly terms: Terms,
    pattern: string,
    private readonly options: RegexpOptions,
  ) {
    this.cursor = new Cursor(pattern);
  }

  read(): Term {
    if (this.cursor.atEnd) return this.terms.empty;
    const term = this.union();
    if (!this.cursor.atEnd) this.fail('end-of-string expected');
    return term;
  }

  private union(): Term {
    const choices = [this.intersection()];
    while (this.cursor.accept('|')) choices.push(this.intersection());
    return this.terms.or(choices);
  }

  private intersection(): Term {
    const parts = [this.sequence()];
    while (this.acceptOperator('&')) parts.push(this.sequence());
    return this.terms.and(parts);
  }

  private sequence(): Term {
    const stops = this.isOn('&') ? ')|&' : ')|';
    const parts = [this.repetition()];
    while (!this.cursor.atEnd && !stops.includes(this.cursor.peek())) parts.push(this.repetition());
    return this.terms.sequence(parts);
  }

  private repetition(): Term {
    const { cursor, terms } = this;
    for (let term = this.complement(); ;) {
      if (cursor.accept('?')) term = terms.repeat(term, 0, 1);
      else if (cursor.accept('*')) term = terms.repeat(term, 0, Infinity);
      else if (cursor.accept('+')) term = terms.repeat(term, 1, Infinity);
      else if (cursor.accept('{')) term = terms.repeat(term, ...this.bounds());
      else return term;
    }
  }

  private bounds(): [min: number, max: number] {
    const min = this.count() ?? this.fail('integer expected');
    const max = this.cursor.accept(',') ? (this.count() ?? Infinity) : min;
    this.expect('}');
    if (min > max) throw illegalArgument(`invalid repetition range(out of order): ${min}..${max}`);
    return [min, max];
  }

  private count(): number | undefined {
    const digits = this.cursor.takeWhile(/\d/);
    if (Number(digits) > MAX_INT) throw illegalArgument(`For input string: "${digits}"`);
    return digits === '' ? undefined : Number(digits);
  }

  private complement(): Term {
    let negated = false;
    while (this.acceptOperator('~')) negated = !negated;
    const term = this.operand();
    return negated ? this.terms.not(term) : term;
  }

  private operand(): Term {
    const { cursor, terms } = this;
    if (cursor.accept('[')) return this.characterSet();
    if (cursor.accept('.')) return terms.anyCharacter;
    if (this.acceptOperator('#')) return terms.nothing;
    if (this.acceptOperator('@')) return terms.anything;
    if (this.acceptOperator('<')) return this.interval();
    if (cursor.accept('()')) return terms.empty;
    if (cursor.accept('(')) return this.group();
    if (!cursor.accept('"')) return this.namedClass() ?? this.literal(this.character());
    const text = cursor.takeWhile(/[^"]/);
    this.expect('"');
    return terms.sequence([...text].map((character) => this.literal(codeOf(character))));
  }

  private group(): Term {
    checkPatternDepth(++this.depth);
    const term = this.union();
    this.expect(')');
    this.depth--;
    return term;
  }

  private interval(): Term {
    const text = this.cursor.takeWhile(/[^>]/);
    this.expect('>');
    if (!text.includes('-')) throw illegalArgument(`'${text}' not found`);
    const [, first, second] = /^(\+?\d+)-(\+?\d+)$/.exec(text) ?? [];
    if (!(Math.max(Number(first), Number(second)) <= MAX_INT)) this.fail('interval syntax error', -1);
    checkPatternDepth(first.length);
    return intervalTerm(this.terms, first, second);
  }

  private characterSet(): Term {
    const negated = this.cursor.accept('^');
    const members = [this.member()];
    while (!this.cursor.atEnd && this.cursor.peek() !== ']') members.push(this.member());
    this.expect(']');
    return this.oneOf(members, negated);
  }

  private member(): Term {
    const named = this.namedClass();
    if (named) return named;
    // Lucene reads an escaped backslash as a named class, and so no range starts at one.
    if (this.cursor.accept('\\\\')) return this.literal(codeOf('\\'));
    const from = this.character();
    if (!this.cursor.accept('-')) return this.literal(from);
    const to = this.character();
    if (from > to) throw illegalArgument(`invalid range: from (${from}) cannot be > to (${to})`);
    return this.terms.range(from, to);
  }

  private namedClass(): Term | undefined {
    const letter = this.cursor.peek(1);
    if (this.cursor.peek() !== '\\' || !/[a-z]/i.test(letter)) return undefined;
    const pairs = CLASSES[letter.toLowerCase()];
    if (!pairs) throw illegalArgument(`invalid character class \\${codeOf(letter)}`);
    this.cursor.position += 2;
    const members = pairs.map(([from, to]) => this.terms.range(codeOf(from), codeOf(to)));
    return this.oneOf(members, letter < 'a');
  }

  private oneOf(members: readonly Term[], negated: boolean): Term {
    const { terms } = this;
    return negated ? terms.and([terms.anyCharacter, terms.not(terms.or(members))]) : terms.or(members);
  }

  private character(): number {
    this.cursor.accept('\\');
    if (this.cursor.atEnd) throw illegalArgument('unexpected end-of-string');
    return codeOf(this.cursor.next());
  }

  private literal(code: number): Term {
    return this.terms.character(code, this.options.caseInsensitive);
  }

  private isOn(operator: string): boolean {
    return this.options.operators?.includes(operator) ?? true;
  }

  private acceptOperator(operator: string): boolean {
    return this.isOn(operator) && this.cursor.accept(operator);
  }

  private expect(character: string): void {
    if (!this.cursor.accept(character)) this.fail(`expected '${character}'`);
  }

  private fail(problem: string, shift = 0): never {
    throw illegalArgument(`${problem} at position ${this.cursor.offset + shift}`);
  }
}

/** For a regular expression in Lucene's dialect. Throws an ElasticsearchError with Lucene's words for a bad one. */
export const compileLuceneRegexp = remember((pattern: string, options: RegexpOptions = {}): Compilation => {
  const terms = new Terms();
  return new Compilation(automatonOf(terms, new RegexpReader(terms, pattern, options).read()));
});
