/** A number as it was written, for where `1.0`, `1` and `1.00` differ. Its text is in `value`. */
export class JsonNumber {
  constructor(readonly value: string) {}

  toString(): string {
    return this.value;
  }

  valueOf(): number {
    return Number(this.value);
  }
}

export type Json = null | boolean | number | bigint | string | JsonNumber | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof JsonNumber);
}

export function isJsonArray(value: unknown): value is readonly Json[] {
  return Array.isArray(value);
}

/** Like an assignment, but `__proto__` is a key like any other. */
export function setMember<T>(object: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

export class JsonSyntaxError extends SyntaxError {
  constructor(
    readonly problem: string,
    readonly offset: number,
  ) {
    super(`${problem} at position ${offset}`);
  }
}

/** Where a member of an object or an element of an array stands in the text. */
export interface JsonPlace {
  readonly parent: object;
  readonly key: string | number;
  readonly keyStart: number;
  readonly start: number;
  readonly end: number;
}

const MAY_HOLD_LONG = /\d{16}/;

/** Integers beyond 2^53 become bigints, all other numbers plain ones. Throws a SyntaxError. */
export function parseJson(text: string): Json {
  if (!MAY_HOLD_LONG.test(text)) return JSON.parse(text) as Json;
  const toNumber = (digits: string): Json =>
    Number.isSafeInteger(Number(digits)) || /[.eE]/.test(digits) ? Number(digits) : BigInt(digits);
  return new JsonReader(text, toNumber).document();
}

/**
 * Every number becomes a JsonNumber. As in Elasticsearch, comments are allowed and a repeated key is not.
 * Throws a JsonSyntaxError.
 */
export function parseJsonKeepingNumbers(text: string, places?: JsonPlace[]): Json {
  return new JsonReader(text, (digits) => new JsonNumber(digits), places).document();
}

/** Like JSON.stringify, but bigints and JsonNumbers are written digit for digit. */
export function stringifyJson(value: unknown, indent = 0): string {
  return write(value, ' '.repeat(indent), indent > 0 ? '\n' : '') ?? 'null';
}

function hasExactNumbers(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint';
  if (value instanceof JsonNumber) return true;
  if (Array.isArray(value)) return value.some(hasExactNumbers);
  for (const key in value) if (hasExactNumbers((value as JsonObject)[key])) return true;
  return false;
}

function write(value: unknown, step: string, margin: string): string | undefined {
  if (typeof value === 'bigint' || value instanceof JsonNumber) return value.toString();
  if (typeof value !== 'object') return JSON.stringify(value);
  if (!hasExactNumbers(value)) {
    const text = JSON.stringify(value, null, step) as string | undefined;
    return margin.length > 1 ? text?.replaceAll('\n', margin) : text;
  }
  const inner = margin + step;
  if (Array.isArray(value)) {
    return `[${value.map((item) => inner + (write(item, step, inner) ?? 'null')).join(',')}${margin}]`;
  }
  const members = Object.entries(value as object).flatMap(([key, member]) => {
    const text = write(member, step, inner);
    return text === undefined ? [] : [`${inner}${JSON.stringify(key)}:${step && ' '}${text}`];
  });
  return `{${members.join(',')}${margin}}`;
}

const MAX_DEPTH = 1000;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const LITERALS = [true, false, null] as const;

/** The libraries that keep numbers exact drop or misread a key named `__proto__`, and do not tell places. */
class JsonReader {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly toNumber: (digits: string) => Json,
    private readonly places?: JsonPlace[],
  ) {}

  document(): Json {
    const value = this.value(0);
    if (this.peek() !== undefined) throw this.unexpected('the end of the text');
    return value;
  }

  private value(depth: number): Json {
    if (depth > MAX_DEPTH) throw new JsonSyntaxError(`Nesting is deeper than ${MAX_DEPTH} levels`, this.at);
    const first = this.peek();
    if (first === '"') return this.string();
    if (first === '{') return this.object(depth + 1);
    if (first === '[') return this.array(depth + 1);
    const start = this.at;
    NUMBER.lastIndex = start;
    if (NUMBER.test(this.text)) return this.toNumber(this.text.slice(start, (this.at = NUMBER.lastIndex)));
    const literal = LITERALS.find((candidate) => this.text.startsWith(String(candidate), start));
    if (literal === undefined) throw this.unexpected('a value');
    this.at += String(literal).length;
    return literal;
  }

  private object(depth: number): JsonObject {
    const object: Record<string, Json> = {};
    this.at++;
    if (this.take('}')) return object;
    do {
      if (this.peek() !== '"') throw this.unexpected('a field name in double quotes');
      const keyStart = this.at;
      const key = this.string();
      if (Object.hasOwn(object, key)) throw new JsonSyntaxError(`Duplicate field '${key}'`, this.at);
      if (!this.take(':')) throw this.unexpected('a colon');
      setMember(object, key, this.child(object, key, keyStart, depth));
    } while (this.take(','));
    if (!this.take('}')) throw this.unexpected('a comma or the end of the object');
    return object;
  }

  private array(depth: number): Json[] {
    const array: Json[] = [];
    this.at++;
    if (this.take(']')) return array;
    do array.push(this.child(array, array.length, this.at, depth));
    while (this.take(','));
    if (!this.take(']')) throw this.unexpected('a comma or the end of the array');
    return array;
  }

  private child(parent: object, key: string | number, keyStart: number, depth: number): Json {
    this.peek();
    const start = this.at;
    const value = this.value(depth);
    this.places?.push({ parent, key, keyStart, start, end: this.at });
    return value;
  }

  private string(): string {
    const { text, at: start } = this;
    let end = start + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    this.at = Math.min(end, text.length);
    if (end >= text.length) throw this.unexpected('a closing quote');
    try {
      // Unlike a slice, the native parser's copy does not keep the whole text alive.
      return JSON.parse(text.slice(start, ++this.at)) as string;
    } catch {
      throw new JsonSyntaxError('A string has a bad escape or an unescaped control character', start);
    }
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  /** Skips white space and comments. */
  private peek(): string | undefined {
    for (const { text } = this; this.at < text.length; this.at++) {
      const character = text[this.at];
      if (character === ' ' || character === '\n' || character === '\r' || character === '\t') continue;
      const closer = character === '/' ? { '/': '\n', '*': '*/' }[text[this.at + 1]] : undefined;
      if (closer === undefined) return character;
      const end = text.indexOf(closer, this.at + 2);
      this.at = end < 0 ? text.length - 1 : end + closer.length - 1;
    }
    return undefined;
  }

  private unexpected(expected: string): JsonSyntaxError {
    const found = this.at < this.text.length ? `character ('${this.text[this.at]}')` : 'end-of-input';
    return new JsonSyntaxError(`Unexpected ${found}: expected ${expected}`, this.at);
  }
}
