import type { JsonTokens, StringToken } from './json-tokens.ts';

/** The words of an entry. A free one has the ordinal 0, for which the others are stored plus one. */
const enum Entry {
  hash,
  ordinal,
  length,
  /** Where the rest of a long text starts. */
  rest,
  /** The start of the text. It is often the whole, and saves a second wait for memory. */
  head,
  size = 8,
}

const HEAD_BYTES = 4 * (Entry.size - Entry.head);
const MOST_ENTRIES = 1 << 18;
const MOST_REST_BYTES = 1 << 23;

function areSame(left: DataView, leftAt: number, right: DataView, rightAt: number, length: number): boolean {
  let i = 0;
  for (; i + 4 <= length; i += 4)
    if (left.getInt32(leftAt + i, true) !== right.getInt32(rightAt + i, true)) return false;
  for (; i < length; i++) if (left.getUint8(leftAt + i) !== right.getUint8(rightAt + i)) return false;
  return true;
}

/** The strings that a field has met, as they were written, each with the ordinal of the value that it was read as. */
export class Spellings {
  /** By open addressing. At most half of it is in use. */
  private table = new Int32Array(8 * Entry.size);
  private heads = new DataView(this.table.buffer);
  private rests = new DataView(new ArrayBuffer(0));
  private restsEnd = 0;
  private count = 0;
  /** Keeps the compiler from dropping the read of `prefetch`. */
  touched = 0;

  get bytes(): number {
    return this.table.byteLength + this.rests.byteLength;
  }

  /** Reads the memory that `ordinalOf` will wait for. Of several such reads in a row, the waits overlap. */
  prefetch({ hash }: StringToken): void {
    this.touched = this.table[(Math.imul(hash, Entry.size) & (this.table.length - 1)) + Entry.ordinal];
  }

  /** Negative for a new one. */
  ordinalOf({ view }: JsonTokens, { hash, start, end }: StringToken): number {
    const { table } = this;
    const mask = table.length - 1;
    const length = end - start;
    const head = Math.min(length, HEAD_BYTES);
    for (let at = Math.imul(hash, Entry.size) & mask; table[at + Entry.ordinal] !== 0; at = (at + Entry.size) & mask) {
      if (
        table[at + Entry.hash] === hash &&
        table[at + Entry.length] === length &&
        areSame(this.heads, 4 * (at + Entry.head), view, start, head) &&
        areSame(this.rests, table[at + Entry.rest], view, start + head, length - head)
      )
        return table[at + Entry.ordinal] - 1;
    }
    return -1;
  }

  /** Once it is full, it learns no more. */
  add({ bytes }: JsonTokens, { hash, start, end }: StringToken, ordinal: number): void {
    const head = Math.min(end - start, HEAD_BYTES);
    const restsEnd = this.restsEnd + end - start - head;
    if (this.count === MOST_ENTRIES || restsEnd > MOST_REST_BYTES) return;
    if (restsEnd > this.rests.byteLength) {
      const larger = new Uint8Array(Math.min(2 * restsEnd, MOST_REST_BYTES));
      larger.set(new Uint8Array(this.rests.buffer));
      this.rests = new DataView(larger.buffer);
    }
    if (++this.count * 2 * Entry.size > this.table.length) this.grow();
    const at = this.freeEntry(hash);
    this.table[at + Entry.hash] = hash;
    this.table[at + Entry.ordinal] = ordinal + 1;
    this.table[at + Entry.length] = end - start;
    this.table[at + Entry.rest] = this.restsEnd;
    for (let i = 0; i < head; i++) this.heads.setUint8(4 * (at + Entry.head) + i, bytes[start + i]);
    for (let i = start + head; i < end; i++) this.rests.setUint8(this.restsEnd++, bytes[i]);
  }

  private freeEntry(hash: number): number {
    const { table } = this;
    let at = Math.imul(hash, Entry.size) & (table.length - 1);
    while (table[at + Entry.ordinal] !== 0) at = (at + Entry.size) & (table.length - 1);
    return at;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(2 * old.length);
    this.heads = new DataView(this.table.buffer);
    for (let from = 0; from < old.length; from += Entry.size) {
      if (old[from + Entry.ordinal] === 0) continue;
      const to = this.freeEntry(old[from + Entry.hash]);
      for (let i = 0; i < Entry.size; i++) this.table[to + i] = old[from + i];
    }
  }
}
