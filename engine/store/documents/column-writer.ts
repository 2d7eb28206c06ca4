import { allocateVector, Block, sliceVector, withRoom, type Vector } from '../../columns/index.ts';
import { typeModule, type DataType, type Scalar, type Storage, type TypeModule } from '../../types/index.ts';
import { boxedBytes, Dictionary } from './dictionary.ts';

/** How a document's values are kept: numeric doc values are sorted, and those of terms are also distinct. */
export type ValueOrder = 'source' | 'sorted' | 'distinct';

const SMALL_DICTIONARY = 1 << 16;
const SHORT_LIST = 8;

/** One field's values, appended in row order. Rows without a value take no room. What was appended never changes. */
export class ColumnWriter {
  /** Given up, for good, if the values hardly repeat. */
  dictionary: Dictionary | undefined;
  private ownBytes = 0;
  private readonly storage: Storage;
  private slots = 0;
  /** One for each slot: its value or, while there is a dictionary, its ordinal. */
  private values: Vector;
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

  /** An estimate of the memory that it holds. */
  get bytes(): number {
    return this.ownBytes + (this.dictionary?.bytes ?? 0);
  }

  /** Gives a row all of its values. Reorders the array. */
  addAll(row: number, values: Scalar[]): void {
    if (this.order !== 'source') sort(values, typeModule(this.type));
    for (let i = 0; i < values.length; i++) {
      if (this.order !== 'distinct' || i === 0 || values[i] !== values[i - 1]) this.add(row, values[i]);
    }
  }

  add(row: number, value: Scalar): void {
    if (this.dictionary) return this.addOrdinal(row, this.dictionary.ordinalOf(value));
    const slot = this.nextSlot(row);
    if (this.storage === 'boxed') {
      (this.values as Scalar[]).push(value);
      this.ownBytes += boxedBytes(value);
    } else {
      if (slot === this.values.length) this.values = withRoom(this.values as Int32Array, slot + 1);
      this.values[slot] = value;
    }
  }

  /** Adds a value of the dictionary. */
  addOrdinal(row: number, ordinal: number): void {
    const slot = this.nextSlot(row);
    const ordinals = (this.values = withRoom(this.values as Int32Array, slot + 1));
    ordinals[slot] = ordinal;
    // A dictionary of values that hardly repeat only costs time and memory.
    if (ordinal > SMALL_DICTIONARY && ordinal > slot * 0.9) {
      const { values, bytes } = this.dictionary as Dictionary;
      this.values = Array.from(ordinals.subarray(0, slot + 1), (index) => values[index]);
      this.ownBytes += bytes;
      this.dictionary = undefined;
    }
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

  private nextSlot(row: number): number {
    const slot = this.slots++;
    if (row === this.lastRow) this.hasLists = true;
    this.lastRow = row;
    if (row !== slot) this.rows ??= new Int32Array(slot).map((_, i) => i);
    if (this.rows) (this.rows = withRoom(this.rows, slot + 1))[slot] = row;
    this.ownBytes += this.rows ? 12 : 8;
    return slot;
  }
}

/** `Array.prototype.sort` takes longer to start than a short list takes to sort. */
function sort(values: Scalar[], module: TypeModule): void {
  if (values.length > SHORT_LIST) return void values.sort((a, b) => module.compare(a, b));
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && module.compare(values[at - 1], value) > 0; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
