import type { StringToken } from './json-tokens.ts';

/** An entry is a hash, an ordinal, and where its text starts and ends. A free one ends at 0. */
const [HASH, ORDINAL, START, END, ENTRY] = [0, 1, 2, 3, 4];
const MOST_ENTRIES = 1 << 18;
const MOST_TEXT_BYTES = 1 << 23;

/** The strings that a field has met, as they were written, each with the ordinal of the value that it was read as. */
export class Spellings {
  /** By open addressing. At most half of it is in use. */
  private table = new Int32Array(8 * ENTRY);
  private texts = new Uint8Array(64);
  private textsEnd = 1;
  private count = 0;
  /** Keeps the compiler from dropping the reads of `prefetch`. */
  touched = 0;

  get bytes(): number {
    return this.table.byteLength + this.texts.length;
  }

  /** Reads the memory that `ordinalOf` will wait for. Of several such reads in a row, the waits overlap. */
  prefetch({ hash }: StringToken): void {
    const { table } = this;
    this.touched = this.texts[table[(Math.imul(hash, ENTRY) & (table.length - 1)) + START]];
  }

  /** Negative for a new one. */
  ordinalOf(bytes: Buffer, token: StringToken): number {
    const { table, texts } = this;
    const mask = table.length - 1;
    const length = token.end - token.start;
    for (let at = Math.imul(token.hash, ENTRY) & mask; table[at + END] !== 0; at = (at + ENTRY) & mask) {
      const start = table[at + START];
      if (table[at + HASH] !== token.hash || table[at + END] - start !== length) continue;
      let same = 0;
      while (same < length && texts[start + same] === bytes[token.start + same]) same++;
      if (same === length) return table[at + ORDINAL];
    }
    return -1;
  }

  /** Once it is full, it learns no more. */
  add(bytes: Buffer, token: StringToken, ordinal: number): void {
    const start = this.textsEnd;
    const end = start + token.end - token.start;
    if (this.count === MOST_ENTRIES || end > MOST_TEXT_BYTES) return;
    if (end > this.texts.length) {
      const { texts } = this;
      (this.texts = new Uint8Array(Math.min(2 * end, MOST_TEXT_BYTES))).set(texts);
    }
    for (let i = start; i < end; i++) this.texts[i] = bytes[token.start + i - start];
    this.textsEnd = end;
    if (++this.count * 2 * ENTRY > this.table.length) this.grow();
    this.insert(token.hash, ordinal, start, end);
  }

  private insert(hash: number, ordinal: number, start: number, end: number): void {
    const { table } = this;
    let at = Math.imul(hash, ENTRY) & (table.length - 1);
    while (table[at + END] !== 0) at = (at + ENTRY) & (table.length - 1);
    table[at + HASH] = hash;
    table[at + ORDINAL] = ordinal;
    table[at + START] = start;
    table[at + END] = end;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += ENTRY) {
      if (old[at + END] !== 0) this.insert(old[at + HASH], old[at + ORDINAL], old[at + START], old[at + END]);
    }
  }
}
