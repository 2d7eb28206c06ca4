import { zeros, type Block } from '../../columns/index.ts';
import type { Budget } from '../../common/index.ts';
import type { DataType } from '../../types/index.ts';
import { pick, rowRange } from '../rows.ts';
import { PairTable } from './pair-table.ts';
import { NULL_NUMBER, ValueNumbers } from './value-numbers.ts';

const BYTES_PER_PAIR = 32;

/** Row `rows[i]` belongs to group `groups[i]`. Without `rows`, row i does. */
export interface Membership {
  readonly groups: Int32Array;
  readonly rows?: Int32Array;
}

/**
 * Numbers the groups of STATS from 0, as they appear. A row belongs once to each combination of its keys' distinct
 * values. With each further key, a group is a pair: the group of the keys before, and a value.
 */
export class Groups {
  private readonly values: ValueNumbers[];
  private readonly levels: PairTable[];
  /** The first key needs no hashing. Each value's group plus 1, with null in front; and the other way round. */
  private groupOfValue = new Int32Array(16);
  private readonly valueOfGroup: number[] = [];

  constructor(
    types: readonly DataType[],
    private readonly budget: Budget,
  ) {
    this.values = types.map((type) => new ValueNumbers(type));
    this.levels = types.slice(1).map(() => new PairTable());
  }

  /** Without keys there is one group, even of no rows. */
  get count(): number {
    return this.values.length === 0 ? 1 : (this.levels.at(-1)?.size ?? this.valueOfGroup.length);
  }

  get bytes(): number {
    const pairs = this.levels.reduce((sum, { size }) => sum + size, 0);
    return this.values.reduce((sum, { bytes }) => sum + bytes, pairs * BYTES_PER_PAIR);
  }

  assign(keys: readonly Block[], length: number): Membership {
    let groups = zeros(length);
    let rows: Int32Array | undefined;
    keys.forEach((block, key) => {
      let numbers = this.values[key].numberSlots(block);
      if (block.offsets) {
        const spread = this.spreadLists(block, numbers, rows);
        groups = pick(groups, spread.entries);
        rows = rows ? pick(rows, spread.entries) : spread.entries;
        numbers = spread.numbers;
      } else if (rows) numbers = pick(numbers, rows);
      if (key === 0) this.toFirstGroups(numbers);
      else
        for (let i = 0, level = this.levels[key - 1]; i < numbers.length; i++)
          numbers[i] = level.numberOf(groups[i], numbers[i]);
      groups = numbers;
    });
    return { groups, rows };
  }

  /** For each key, its value in each group. */
  keyBlocks(): Block[] {
    if (this.values.length === 0) return [];
    const blocks: Block[] = [];
    let groups = rowRange(0, this.count);
    for (let key = this.values.length - 1; key > 0; key--) {
      const pairs = this.levels[key - 1].pairs();
      blocks[key] = this.values[key].block(halves(pairs, groups, 1));
      groups = halves(pairs, groups, 0);
    }
    blocks[0] = this.values[0].block(pick(Int32Array.from(this.valueOfGroup), groups));
    return blocks;
  }

  private toFirstGroups(numbers: Int32Array): void {
    if (this.values[0].size >= this.groupOfValue.length) {
      const larger = new Int32Array(2 * this.values[0].size);
      larger.set(this.groupOfValue);
      this.groupOfValue = larger;
    }
    const { groupOfValue, valueOfGroup } = this;
    for (let i = 0; i < numbers.length; i++)
      numbers[i] = (groupOfValue[numbers[i] + 1] ||= valueOfGroup.push(numbers[i])) - 1;
  }

  /** Repeats each entry, which is one of `rows`, for each distinct value that its row has. */
  private spreadLists(
    block: Block,
    slotNumbers: Int32Array,
    rows?: Int32Array,
  ): { entries: Int32Array; numbers: Int32Array } {
    const length = rows?.length ?? block.length;
    let most = 0;
    for (let entry = 0; entry < length; entry++) most += Math.max(block.count(rows ? rows[entry] : entry), 1);
    this.budget.checkRoom(most * BYTES_PER_PAIR);
    const entries = new Int32Array(most);
    const numbers = new Int32Array(most);
    const base = block.firstSlot(0);
    let size = 0;
    for (let entry = 0; entry < length; entry++) {
      const row = rows ? rows[entry] : entry;
      const first = block.firstSlot(row) - base;
      const end = first + block.count(row);
      if (end === first) {
        entries[size] = entry;
        numbers[size++] = NULL_NUMBER;
      }
      sortRange(slotNumbers, first, end);
      for (let slot = first; slot < end; slot++) {
        if (slot > first && slotNumbers[slot] === slotNumbers[slot - 1]) continue;
        entries[size] = entry;
        numbers[size++] = slotNumbers[slot];
      }
    }
    return { entries: entries.subarray(0, size), numbers: numbers.subarray(0, size) };
  }
}

/** The first or the second half of the pairs that have these numbers. */
function halves(pairs: Int32Array, numbers: Int32Array, half: 0 | 1): Int32Array {
  const picked = new Int32Array(numbers.length);
  for (let i = 0; i < picked.length; i++) picked[i] = pairs[2 * numbers[i] + half];
  return picked;
}

const LONGEST_INSERTION_SORT = 16;

function sortRange(numbers: Int32Array, first: number, end: number): void {
  if (end - first > LONGEST_INSERTION_SORT) return void numbers.subarray(first, end).sort();
  for (let i = first + 1; i < end; i++) {
    const number = numbers[i];
    let j = i;
    for (; j > first && numbers[j - 1] > number; j--) numbers[j] = numbers[j - 1];
    numbers[j] = number;
  }
}
