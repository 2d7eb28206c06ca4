import type { Utf8Text } from '../../common/index.ts';

/** Thrown at whatever a scan leaves to the full parser, which either copes or says what is wrong. */
export const IRREGULAR = Symbol('irregular');

/** Unlike constants, these are inlined by the bundler. */
export const enum Byte {
  tab = 0x09,
  newline = 0x0a,
  return = 0x0d,
  space = 0x20,
  quote = 0x22,
  comma = 0x2c,
  minus = 0x2d,
  point = 0x2e,
  zero = 0x30,
  nine = 0x39,
  colon = 0x3a,
  upperE = 0x45,
  openArray = 0x5b,
  backslash = 0x5c,
  closeArray = 0x5d,
  lowerE = 0x65,
  openObject = 0x7b,
  closeObject = 0x7d,
}

/** A text to look out for, as bytes and as far as it goes in words of four. */
export class Expected {
  readonly bytes: Buffer;
  readonly words: Int32Array;

  constructor(text: string) {
    this.bytes = Buffer.from(text);
    this.words = Int32Array.from({ length: this.bytes.length >> 2 }, (_, i) => this.bytes.readInt32LE(4 * i));
  }
}

/** Whether one of four bytes is a quote, a backslash or a control character. */
function hasSpecialByte(word: number): boolean {
  const borrows = (word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101);
  return (borrows & ~word & 0x80808080) !== 0;
}

const IN_EXPONENT = new Set(Buffer.from('eE+-0123456789'));
const WORDS = [true, false, null].map((value) => ({ value, text: new Expected(String(value)) }));
/** So many digits, and their power of ten, are exact in a double. Their quotient is then rounded correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const HASH_SEED = (Math.random() * 2 ** 32) | 0;

/** Where a string stands, without its quotes. */
export class StringToken {
  start = 0;
  end = 0;
  hash = 0;
  isEscaped = false;
}

/** Steps through JSON in UTF-8, and makes a string only when asked to. Values are those of `JSON.parse`. */
export class JsonTokens {
  bytes: Buffer = Buffer.alloc(0);
  /** Of the same bytes. */
  view: DataView = new DataView(new ArrayBuffer(0));
  private at = 0;
  private end = 0;

  open({ bytes, start, end }: Utf8Text): void {
    if (bytes !== this.bytes) this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.bytes = bytes;
    this.at = start;
    this.end = end;
  }

  /** The next byte that is not white space, or -1. */
  peek(): number {
    for (; this.at < this.end; this.at++) {
      const byte = this.bytes[this.at];
      if (
        byte > Byte.space ||
        (byte !== Byte.space && byte !== Byte.tab && byte !== Byte.return && byte !== Byte.newline)
      )
        return byte;
    }
    return -1;
  }

  take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  expect(byte: number): void {
    if (!this.take(byte)) throw IRREGULAR;
  }

  /** Passes these very bytes, if they come next. */
  takeAll({ bytes: expected, words }: Expected): boolean {
    this.peek();
    const { bytes, view, at } = this;
    if (at + expected.length > this.end) return false;
    for (let i = 0; i < words.length; i++) if (view.getInt32(at + 4 * i, true) !== words[i]) return false;
    for (let i = 4 * words.length; i < expected.length; i++) if (bytes[at + i] !== expected[i]) return false;
    this.at += expected.length;
    return true;
  }

  /** Passes a string, if one comes next, and notes it in the token. */
  takeString(token: StringToken): boolean {
    if (!this.take(Byte.quote)) return false;
    const { bytes, view, end } = this;
    let { at } = this;
    let hash = HASH_SEED | 0;
    let isEscaped = false;
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      if (hasSpecialByte(word)) break;
      hash = Math.imul(hash ^ word, 0x5bd1e995);
      hash ^= hash >>> 15;
    }
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte <= Byte.quote) {
        if (byte === Byte.quote) break;
        if (byte < Byte.space) throw IRREGULAR;
      } else if (byte === Byte.backslash) {
        isEscaped = true;
        at++;
      }
      hash = Math.imul(hash ^ byte, 0x01000193);
    }
    if (at >= end) throw IRREGULAR;
    token.start = this.at;
    token.end = at;
    token.hash = hash ^ (hash >>> 15);
    token.isEscaped = isEscaped;
    this.at = at + 1;
    return true;
  }

  string({ start, end, isEscaped }: StringToken): string {
    const { bytes } = this;
    return isEscaped
      ? (JSON.parse(bytes.toString(undefined, start - 1, end + 1)) as string)
      : bytes.toString(undefined, start, end);
  }

  /** Passes a number, a boolean or a null. */
  literal(): number | boolean | null {
    const first = this.peek();
    if (first === Byte.minus || (first >= Byte.zero && first <= Byte.nine)) return this.number();
    for (const { value, text } of WORDS) if (this.takeAll(text)) return value;
    throw IRREGULAR;
  }

  private number(): number {
    const { bytes, at: start, end } = this;
    const first = bytes[start] === Byte.minus ? start + 1 : start;
    let at = first;
    let point = -1;
    let digits = 0;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte >= Byte.zero && byte <= Byte.nine) digits = digits * 10 + (byte - Byte.zero);
      else if (byte === Byte.point && point < 0) point = at;
      else break;
    }
    const wholeDigits = (point < 0 ? at : point) - first;
    if (wholeDigits === 0 || point === at - 1 || (wholeDigits > 1 && bytes[first] === Byte.zero)) throw IRREGULAR;
    this.at = at;
    if (at - first > EXACT_DIGITS || (at < end && (bytes[at] === Byte.lowerE || bytes[at] === Byte.upperE))) {
      while (this.at < end && IN_EXPONENT.has(bytes[this.at])) this.at++;
      return JSON.parse(bytes.toString(undefined, start, this.at)) as number;
    }
    const size = point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1];
    return first === start ? size : -size;
  }
}
