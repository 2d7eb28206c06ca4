const EMPTY = 0;
/** A slot has the two halves of a pair and its number plus 1, so that a look-up touches memory in one place. */
const SLOT = 3;

/** Numbers pairs of 32-bit integers from 0, as they appear. A hash table with open addressing. */
export class PairTable {
  size = 0;
  private mask = 15;
  private slots = new Int32Array(SLOT * (this.mask + 1));

  numberOf(first: number, second: number): number {
    const at = this.placeOf(first, second);
    const { slots } = this;
    if (slots[at + 2] !== EMPTY) return slots[at + 2] - 1;
    slots[at] = first;
    slots[at + 1] = second;
    slots[at + 2] = ++this.size;
    if (2 * this.size > this.mask) this.grow();
    return this.size - 1;
  }

  /** The two halves of each pair, side by side, in the order of their numbers. */
  pairs(): Int32Array {
    const { slots } = this;
    const pairs = new Int32Array(2 * this.size);
    for (let at = 0; at < slots.length; at += SLOT) {
      if (slots[at + 2] === EMPTY) continue;
      pairs[2 * slots[at + 2] - 2] = slots[at];
      pairs[2 * slots[at + 2] - 1] = slots[at + 1];
    }
    return pairs;
  }

  /** Where a pair is, or else where it belongs. */
  private placeOf(first: number, second: number): number {
    const { slots, mask } = this;
    for (let slot = hash(first, second) & mask; ; slot = (slot + 1) & mask) {
      const at = SLOT * slot;
      if (slots[at + 2] === EMPTY || (slots[at] === first && slots[at + 1] === second)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.mask = 2 * this.mask + 1;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 2] === EMPTY) continue;
      const to = this.placeOf(old[from], old[from + 1]);
      for (let i = 0; i < SLOT; i++) slots[to + i] = old[from + i];
    }
  }
}

function hash(first: number, second: number): number {
  const mixed = Math.imul(first, 0x9e3779b1) ^ Math.imul(second, 0x85ebca6b);
  const spread = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
  return spread ^ (spread >>> 16);
}
