import { allocateVector, Block, sliceVector, type Vector } from '../../columns/index.ts';
import { typeModule, type DataType, type Scalar, type Storage } from '../../types/index.ts';
import { Dictionary } from './dictionary.ts';

/** How a document's values are kept: numeric doc values are sorted, and those of terms are also distinct. */
export type ValueOrder = 'source' | 'sorted' | 'distinct';

const SMALL_DICTIONARY = 1 << 16;
const STRING_OVERHEAD_BYTES = 32;

/** One field's values, appended in row order. Rows without a value take no room. What was appended never changes. */
export class ColumnWriter {
  /** An estimate of the memory that it holds. */
  bytes = 0;
  private readonly storage: Storage;
  private slots = 0;
  /** One for each slot: its value or, while there is a dictionary, its ordinal. */
  private values: Vector;
  private dictionary: Dictionary | undefined;
  /** The row of each slot. Absent while every row has exactly one value. */
  private rows: Int32Array | undefined;
  private lastRow = -1;
  private hasLists = false;

  constructor(
    readonly type: DataType,
    readonly order: ValueOrder,
  ) {
    this.storage = typeModule(type).storage;
    if (this.storage === 'boxed') this.dictionary = new Dictionary();
    this.values = allocateVector(this.dictionary ? 'int32' : this.storage, 0);
  }

  /** Gives a row all of its values. Reorders the array. */
  addAll(row: number, values: Scalar[]): void {
    const module = typeModule(this.type);
    if (this.order !== 'source') values.sort((a, b) => module.compare(a, b));
    values.forEach((value, i) => {
      if (this.order !== 'distinct' || i === 0 || value !== values[i - 1]) this.add(row, value);
    });
  }

  add(row: number, value: Scalar): void {
    const slot = this.slots++;
    if (row === this.lastRow) this.hasLists = true;
    this.lastRow = row;
    if (row !== slot) this.rows ??= new Int32Array(slot).map((_, i) => i);
    if (this.rows) (this.rows = withRoom(this.rows, slot))[slot] = row;
    this.bytes += this.rows ? 12 : 8;
    if (this.dictionary) this.addEncoded(slot, value, this.dictionary);
    else if (this.storage === 'boxed') {
      (this.values as Scalar[]).push(value);
      this.bytes += boxedBytes(value);
    } else this.setSlot(slot, value);
  }

  /** The first `length` rows. Shares its memory where it can. */
  block(length: number): Block {
    const { storage, rows } = this;
    let slots = rows ? this.slots : Math.min(this.slots, length);
    while (rows && slots > 0 && rows[slots - 1] >= length) slots--;
    const stored = sliceVector(this.values, 0, slots);
    const ordinals = this.dictionary && (stored as Int32Array);
    const values = this.dictionary?.values.slice() ?? stored;
    const packed = new Block(storage, slots, values, { ordinals });
    if (rows && this.hasLists) {
      const offsets = new Int32Array(length + 1);
      for (let slot = 0; slot < slots; slot++) offsets[rows[slot] + 1]++;
      for (let row = 0; row < length; row++) offsets[row + 1] += offsets[row];
      return new Block(storage, length, values, { ordinals, offsets });
    }
    if (slots === length) return packed;
    const slotOfRow = new Int32Array(length).fill(-1);
    for (let slot = 0; slot < slots; slot++) slotOfRow[rows ? rows[slot] : slot] = slot;
    return packed.take(slotOfRow);
  }

  /** The copy shares the typed arrays, cut to size, so that its first append moves them. */
  clone(): ColumnWriter {
    const copy = Object.assign(new ColumnWriter(this.type, this.order), this) as ColumnWriter;
    copy.values = sliceVector(this.values, 0, this.slots);
    copy.dictionary = this.dictionary?.clone();
    copy.rows = this.rows?.subarray(0, this.slots);
    return copy;
  }

  private setSlot(slot: number, value: Scalar): void {
    if (slot === this.values.length) this.values = withRoom(this.values as Int32Array, slot);
    this.values[slot] = value;
  }

  private addEncoded(slot: number, value: Scalar, dictionary: Dictionary): void {
    const known = dictionary.values.length;
    const ordinal = dictionary.ordinalOf(value);
    this.setSlot(slot, ordinal);
    if (ordinal < known) return;
    this.bytes += boxedBytes(value);
    // A dictionary of values that hardly repeat only costs time and memory.
    if (ordinal > SMALL_DICTIONARY && ordinal > slot * 0.9) {
      this.values = Array.from((this.values as Int32Array).subarray(0, slot + 1), (index) => dictionary.values[index]);
      this.dictionary = undefined;
    }
  }
}

function boxedBytes(value: Scalar): number {
  return typeof value === 'string' ? value.length + STRING_OVERHEAD_BYTES : 0;
}

/** Takes any typed array. */
function withRoom(array: Int32Array, index: number): Int32Array {
  if (index < array.length) return array;
  const grown = new (array.constructor as Int32ArrayConstructor)(Math.ceil(index * 1.5) + 16);
  grown.set(array);
  return grown;
}
