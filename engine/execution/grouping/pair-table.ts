const EMPTY = 0;

/** Numbers pairs of 32-bit integers from 0, as they appear. A hash table with open addressing. */
export class PairTable {
  size = 0;
  /** The two halves of each pair, side by side. */
  pairs = new Int32Array(32);
  /** A pair's number plus 1. */
  private slots = new Int32Array(32);

  numberOf(first: number, second: number): number {
    const { slots, pairs } = this;
    const mask = slots.length - 1;
    let slot = hash(first, second) & mask;
    for (; slots[slot] !== EMPTY; slot = (slot + 1) & mask) {
      const number = slots[slot] - 1;
      if (pairs[2 * number] === first && pairs[2 * number + 1] === second) return number;
    }
    pairs[2 * this.size] = first;
    pairs[2 * this.size + 1] = second;
    slots[slot] = ++this.size;
    if (2 * this.size === slots.length) this.grow();
    return this.size - 1;
  }

  /** The first or the second half of the pairs that have these numbers. */
  halves(numbers: Int32Array, half: 0 | 1): Int32Array {
    const halves = new Int32Array(numbers.length);
    for (let i = 0; i < halves.length; i++) halves[i] = this.pairs[2 * numbers[i] + half];
    return halves;
  }

  private grow(): void {
    const slots = (this.slots = new Int32Array(this.slots.length * 4));
    const pairs = new Int32Array(slots.length);
    pairs.set(this.pairs);
    this.pairs = pairs;
    const mask = slots.length - 1;
    for (let number = 0; number < this.size; number++) {
      let slot = hash(pairs[2 * number], pairs[2 * number + 1]) & mask;
      while (slots[slot] !== EMPTY) slot = (slot + 1) & mask;
      slots[slot] = number + 1;
    }
  }
}

function hash(first: number, second: number): number {
  const mixed = Math.imul(first, 0x9e3779b1) ^ Math.imul(second, 0x85ebca6b);
  const spread = Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
  return spread ^ (spread >>> 16);
}
