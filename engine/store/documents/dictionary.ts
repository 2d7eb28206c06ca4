import type { Scalar } from '../../types/index.ts';

const SEED = (Math.random() * 2 ** 32) | 0;
const STRING_OVERHEAD_BYTES = 32;

export function boxedBytes(value: Scalar): number {
  return typeof value === 'string' ? value.length + STRING_OVERHEAD_BYTES : 0;
}

function hashOf(text: string): number {
  let hash = SEED;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Numbers distinct values as they come. Unlike a Map, its table is small and costs the garbage collector nothing. */
export class Dictionary {
  values: Scalar[] = [];
  /** An estimate of the memory that the values hold. */
  bytes = 0;
  /** Pairs of a hash and an ordinal plus one, by open addressing. At most half of them are in use. */
  private table = new Int32Array(32);

  ordinalOf(value: Scalar): number {
    const { table, values } = this;
    const hash = typeof value === 'string' ? hashOf(value) : Number(value);
    let at = (hash << 1) & (table.length - 1);
    for (; table[at + 1] !== 0; at = (at + 2) & (table.length - 1)) {
      if (table[at] === hash && values[table[at + 1] - 1] === value) return table[at + 1] - 1;
    }
    this.bytes += boxedBytes(value);
    table[at] = hash;
    table[at + 1] = values.push(value);
    if (values.length * 4 > table.length) this.grow();
    return values.length - 1;
  }

  clone(): Dictionary {
    const copy = new Dictionary();
    copy.values = this.values.slice();
    copy.bytes = this.bytes;
    copy.table = this.table.slice();
    return copy;
  }

  private grow(): void {
    const old = this.table;
    const table = (this.table = new Int32Array(old.length * 2));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & (table.length - 1);
      while (table[at + 1] !== 0) at = (at + 2) & (table.length - 1);
      table[at] = old[from];
      table[at + 1] = old[from + 1];
    }
  }
}
