import type { Lease } from '../common/index.ts';
import type { Scalar, Storage, Value } from '../types/index.ts';
import { extraBytes, sliceVector, takeValues, type Vector } from './vector.ts';

/** A value of a list that is copied, with its place in the list of slots to copy. */
export const BYTES_PER_SLOT = 12;

export interface BlockLayout {
  /** With no multivalues, row i has slot i, and a 1 here marks it null. */
  readonly nulls?: Uint8Array;
  /** With multivalues, row i has the slots from `offsets[i]` up to `offsets[i + 1]`, and none if it is null. */
  readonly offsets?: Int32Array;
  /** With a dictionary, slot s holds `values[ordinals[s]]`; without, `values[s]`. Unused entries may be unset. */
  readonly ordinals?: Int32Array;
}

/** The values of one column for some rows. Never changed once built. */
export class Block {
  readonly nulls: Uint8Array | undefined;
  readonly offsets: Int32Array | undefined;
  readonly ordinals: Int32Array | undefined;

  constructor(
    readonly storage: Storage,
    readonly length: number,
    readonly values: Vector,
    layout: BlockLayout = {},
  ) {
    this.nulls = layout.nulls;
    this.offsets = layout.offsets;
    this.ordinals = layout.ordinals;
  }

  static ofNulls(length: number): Block {
    return new Block('boxed', length, [], { nulls: new Uint8Array(length).fill(1), ordinals: new Int32Array(length) });
  }

  /** How many values a row has: 0 for null. */
  count(row: number): number {
    if (this.offsets) return this.offsets[row + 1] - this.offsets[row];
    return this.nulls ? 1 - this.nulls[row] : 1;
  }

  firstSlot(row: number): number {
    return this.offsets ? this.offsets[row] : row;
  }

  at(slot: number): Scalar {
    return this.values[this.ordinals ? this.ordinals[slot] : slot];
  }

  get(row: number): Value {
    const count = this.count(row);
    if (count === 0) return null;
    return count === 1 ? this.at(this.firstSlot(row)) : this.list(row);
  }

  /** A row's values as a new array. */
  list(row: number): Scalar[] {
    const first = this.firstSlot(row);
    const list = new Array<Scalar>(this.count(row));
    for (let i = 0; i < list.length; i++) list[i] = this.at(first + i);
    return list;
  }

  /** The same single value in all rows. */
  get isConstant(): boolean {
    return this.ordinals !== undefined && this.values.length === 1 && !this.nulls && !this.offsets;
  }

  /** An estimate of the memory that its rows take. */
  get bytes(): number {
    const [first, end] = [this.firstSlot(0), this.firstSlot(this.length)];
    let bytes = 4 * this.length + 8 * (end - first);
    if (this.storage === 'boxed' && !this.ordinals)
      for (let slot = first; slot < end; slot++) bytes += extraBytes(this.values[slot]);
    return bytes;
  }

  slice(start: number, end: number): Block {
    if (start === 0 && end === this.length) return this;
    const { storage, values } = this;
    if (this.offsets) {
      return new Block(storage, end - start, values, {
        offsets: this.offsets.subarray(start, end + 1),
        ordinals: this.ordinals,
      });
    }
    const layout = { nulls: this.nulls?.subarray(start, end), ordinals: this.ordinals?.subarray(start, end) };
    return new Block(storage, end - start, this.ordinals ? values : sliceVector(values, start, end), layout);
  }

  /** The given rows, in the given order; -1 gives a null. Where rows repeat, the lease is to hold their lists. */
  take(rows: Int32Array, lease?: Lease): Block {
    if (lease && this.offsets)
      lease.hold(BYTES_PER_SLOT * rows.reduce((slots, row) => slots + (row < 0 ? 0 : this.count(row)), 0));
    return this.offsets ? this.takeLists(rows) : this.takeSingles(rows);
  }

  /** One row for each of the given slots; -1 gives a null. */
  takeSingles(slots: Int32Array): Block {
    let nulls: Uint8Array | undefined;
    const given = this.nulls;
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] < 0 || (given !== undefined && given[slots[i]] === 1))
        (nulls ??= new Uint8Array(slots.length))[i] = 1;
    }
    return this.takeSlots(slots, slots.length, { nulls });
  }

  /** A block of `length` rows whose slots are the given slots of this one. A slot of -1 is left unset. */
  private takeSlots(slots: Int32Array, length: number, layout: BlockLayout): Block {
    const { storage, values, ordinals } = this;
    if (!ordinals) return new Block(storage, length, takeValues(storage, values, slots), layout);
    const taken = takeValues('int32', ordinals, slots) as Int32Array;
    return new Block(storage, length, values, { nulls: layout.nulls, offsets: layout.offsets, ordinals: taken });
  }

  private takeLists(rows: Int32Array): Block {
    const offsets = new Int32Array(rows.length + 1);
    for (let i = 0; i < rows.length; i++) offsets[i + 1] = offsets[i] + (rows[i] < 0 ? 0 : this.count(rows[i]));
    const slots = new Int32Array(offsets[rows.length]);
    for (let i = 0; i < rows.length; i++) {
      for (let slot = offsets[i]; slot < offsets[i + 1]; slot++) {
        slots[slot] = this.firstSlot(rows[i]) + slot - offsets[i];
      }
    }
    return this.takeSlots(slots, rows.length, { offsets });
  }
}
