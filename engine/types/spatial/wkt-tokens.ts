import { parseJavaDouble } from '../numeric/index.ts';
import { invalidGeometry } from './geometry.ts';

const TOKEN = /(?:[\0- ]|#[^\n\r]*)*(?:([-+.0-9A-Za-z\u00a0-\uffff]+)|([^])|$)/y;

/** The words and punctuation of a WKT text. A number is a word too, and `#` starts a comment. */
export class WktTokens {
  private offset = 0;
  private word: string | undefined;
  private symbol: string | undefined;

  constructor(private readonly text: string) {}

  /** The token last read or looked at, as error messages show it. */
  get current(): string {
    return this.word ?? (this.symbol === undefined ? 'END-OF-STREAM' : `'${this.symbol}'`);
  }

  /** A word, a bracket or a comma. */
  next(): string {
    this.offset = this.look();
    if (this.word !== undefined) return this.word.toUpperCase() === 'EMPTY' ? 'EMPTY' : this.word;
    if (this.symbol === '(' || this.symbol === ')' || this.symbol === ',') return this.symbol;
    throw invalidGeometry(`expected word but found: ${this.current}`);
  }

  expect(...allowed: string[]): string {
    const token = this.next();
    if (allowed.includes(token)) return token;
    throw invalidGeometry(`expected ${allowed.join(' or ')} but found: ${this.current}`);
  }

  wordFollows(): boolean {
    this.look();
    return this.word !== undefined;
  }

  number(): number {
    this.offset = this.look();
    if (this.word === undefined) throw invalidGeometry(`expected number but found: ${this.current}`);
    const value = this.word.toLowerCase() === 'nan' ? NaN : parseJavaDouble(this.word);
    if (value === undefined) throw invalidGeometry(`invalid number found: ${this.word}`);
    return value;
  }

  private look(): number {
    TOKEN.lastIndex = this.offset;
    const match = TOKEN.exec(this.text);
    this.word = match?.[1];
    this.symbol = match?.[2];
    return TOKEN.lastIndex;
  }
}
