import type { Utf8Text } from '../../common/index.ts';

/** Thrown at whatever a scan leaves to the full parser, which either copes or says what is wrong. */
export const IRREGULAR = Symbol('irregular');

const [QUOTE, BACKSLASH, MINUS, POINT, ZERO, NINE, E] = Buffer.from('"\\-.09e');
const LOWER_CASE = 0x20;
const IN_EXPONENT = new Set(Buffer.from('eE+-0123456789'));
const [SPACE, TAB, RETURN, NEWLINE] = Buffer.from(' \t\r\n');
const WORDS = [true, false, null].map((value) => ({ value, bytes: Buffer.from(String(value)) }));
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
  private at = 0;
  private end = 0;

  open({ bytes, start, end }: Utf8Text): void {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
  }

  /** The next byte that is not white space, or -1. */
  peek(): number {
    for (; this.at < this.end; this.at++) {
      const byte = this.bytes[this.at];
      if (byte > SPACE || (byte !== SPACE && byte !== TAB && byte !== RETURN && byte !== NEWLINE)) return byte;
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
  takeAll(expected: Uint8Array): boolean {
    this.peek();
    const { bytes, at } = this;
    if (at + expected.length > this.end) return false;
    for (let i = 0; i < expected.length; i++) if (bytes[at + i] !== expected[i]) return false;
    this.at += expected.length;
    return true;
  }

  /** Passes a string, if one comes next, and notes it in the token. */
  takeString(token: StringToken): boolean {
    if (!this.take(QUOTE)) return false;
    const { bytes, end } = this;
    let [at, hash, isEscaped] = [this.at, HASH_SEED, false];
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte <= QUOTE) {
        if (byte === QUOTE) break;
        if (byte < SPACE) throw IRREGULAR;
      } else if (byte === BACKSLASH) {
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
    if (first === MINUS || (first >= ZERO && first <= NINE)) return this.number();
    for (const { value, bytes } of WORDS) if (this.takeAll(bytes)) return value;
    throw IRREGULAR;
  }

  private number(): number {
    const { bytes, at: start, end } = this;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let [at, point, digits] = [first, -1, 0];
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= NINE) digits = digits * 10 + (byte - ZERO);
      else if (byte === POINT && point < 0) point = at;
      else break;
    }
    const wholeDigits = (point < 0 ? at : point) - first;
    if (wholeDigits === 0 || point === at - 1 || (wholeDigits > 1 && bytes[first] === ZERO)) throw IRREGULAR;
    this.at = at;
    if (at - first > EXACT_DIGITS || (at < end && (bytes[at] | LOWER_CASE) === E)) {
      while (this.at < end && IN_EXPONENT.has(bytes[this.at])) this.at++;
      return JSON.parse(bytes.toString(undefined, start, this.at)) as number;
    }
    const size = point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1];
    return first === start ? size : -size;
  }
}
