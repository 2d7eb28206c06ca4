import { allocateVector, Block, extraBytes, halvesOf, type Vector } from '../../columns/index.ts';
import { typeModule, type DataType, type Scalar, type Storage } from '../../types/index.ts';
import { rowRange } from '../rows.ts';
import { PairTable } from './pair-table.ts';

export const NULL_NUMBER = -1;
const BYTES_PER_VALUE = 48;

/** Numbers the distinct values of one type from 0, as they appear. Doubles go by their bits, so -0 is not 0. */
export class ValueNumbers {
  private readonly storage: Storage;
  private readonly table = new PairTable();
  private readonly boxed = new Map<Scalar, number>();
  private boxedBytes = 0;
  /** For the dictionary last seen, each entry's number plus 1. */
  private known: { dictionary: Vector; numbers: Int32Array } | undefined;

  constructor(type: DataType) {
    this.storage = typeModule(type).storage;
  }

  get size(): number {
    return this.table.size + this.boxed.size;
  }

  get bytes(): number {
    return this.size * BYTES_PER_VALUE + this.boxedBytes;
  }

  /** One number for each slot of the block, from its first; NULL_NUMBER in the slot of a null. */
  numberSlots(block: Block): Int32Array {
    const { nulls, ordinals, values } = block;
    const first = block.firstSlot(0);
    const numbers = new Int32Array(block.firstSlot(block.length) - first);
    if (values.length === 0) return numbers.fill(NULL_NUMBER);
    const numberAt = this.numberer(values);
    if (ordinals) {
      if (this.known?.dictionary !== values)
        this.known = { dictionary: values, numbers: new Int32Array(values.length) };
      const known = this.known.numbers;
      for (let i = 0; i < numbers.length; i++) {
        const ordinal = ordinals[first + i];
        if (nulls !== undefined && nulls[i] === 1) numbers[i] = NULL_NUMBER;
        else numbers[i] = (known[ordinal] ||= numberAt(ordinal) + 1) - 1;
      }
    } else if (!nulls && this.storage !== 'int32' && this.storage !== 'boxed') {
      this.numberWide(halvesOf(values).subarray(2 * first), numbers);
    } else {
      for (let i = 0; i < numbers.length; i++)
        numbers[i] = nulls !== undefined && nulls[i] === 1 ? NULL_NUMBER : numberAt(first + i);
    }
    return numbers;
  }

  /** The values that have these numbers, one in each row. */
  block(numbers: Int32Array): Block {
    if (this.size === 0) return Block.ofNulls(numbers.length);
    const distinct = new Block(this.storage, this.size, this.distinctValues(), { ordinals: rowRange(0, this.size) });
    return distinct.take(numbers);
  }

  /** Values of 64 bits. Dates and their buckets tend to come in runs, which need one look-up each. */
  private numberWide(halves: Int32Array, numbers: Int32Array): void {
    let [lower, upper, number] = [0, 0, 0];
    for (let i = 0; i < numbers.length; i++) {
      if (i === 0 || halves[2 * i] !== lower || halves[2 * i + 1] !== upper) {
        lower = halves[2 * i];
        upper = halves[2 * i + 1];
        number = this.table.numberOf(lower, upper);
      }
      numbers[i] = number;
    }
  }

  private numberer(values: Vector): (index: number) => number {
    const { table, boxed } = this;
    if (this.storage === 'int32') return (index) => table.numberOf(values[index] as number, 0);
    if (this.storage !== 'boxed') {
      const halves = halvesOf(values);
      return (index) => table.numberOf(halves[2 * index], halves[2 * index + 1]);
    }
    return (index) => {
      let number = boxed.get(values[index]);
      if (number !== undefined) return number;
      boxed.set(values[index], (number = boxed.size));
      this.boxedBytes += extraBytes(values[index]);
      return number;
    };
  }

  private distinctValues(): Vector {
    if (this.storage === 'boxed') return [...this.boxed.keys()];
    const [{ size }, pairs] = [this.table, this.table.pairs()];
    const values = allocateVector(this.storage, size);
    if (this.storage === 'int32') for (let i = 0; i < size; i++) values[i] = pairs[2 * i];
    else halvesOf(values).set(pairs);
    return values;
  }
}
