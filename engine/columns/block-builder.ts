import { isList, typeModule, type DataType, type Scalar, type Storage, type Value } from '../types/index.ts';
import { Block } from './block.ts';
import { allocateVector, extraBytes, sliceVector, withRoom, type Vector } from './vector.ts';

/** Builds a block row by row, in the simplest layout that holds what was added. */
export class BlockBuilder {
  /** An estimate of the memory that its values take. */
  bytes = 0;
  private readonly storage: Storage;
  private values: Vector;
  private slots = 0;
  private rows = 0;
  private offsets: Int32Array;
  private hasLists = false;

  constructor(type: DataType, expectedRows = 16) {
    this.storage = typeModule(type).storage;
    this.values = allocateVector(this.storage, expectedRows);
    this.offsets = new Int32Array(expectedRows + 1);
  }

  /** Adds one row. An empty list is a null, and a list of one is its value. */
  add(value: Value): void {
    if (isList(value)) {
      for (const scalar of value) this.push(scalar);
      if (value.length > 1) this.hasLists = true;
    } else if (value !== null) this.push(value);
    this.offsets = withRoom(this.offsets, this.rows + 2);
    this.offsets[++this.rows] = this.slots;
  }

  build(): Block {
    const { storage, rows, offsets } = this;
    if (this.hasLists || this.slots === rows) {
      const layout = this.hasLists ? { offsets: offsets.subarray(0, rows + 1) } : {};
      return new Block(storage, rows, sliceVector(this.values, 0, this.slots), layout);
    }
    const values = allocateVector(storage, rows);
    const nulls = new Uint8Array(rows);
    for (let row = 0; row < rows; row++) {
      if (offsets[row + 1] === offsets[row]) nulls[row] = 1;
      else values[row] = this.values[offsets[row]];
    }
    return new Block(storage, rows, values, { nulls });
  }

  private push(scalar: Scalar): void {
    if (this.slots === this.values.length && this.storage !== 'boxed')
      this.values = withRoom(this.values as Int32Array, this.slots + 1);
    this.values[this.slots++] = scalar;
    this.bytes += 8 + extraBytes(scalar);
  }
}

export function blockOf(type: DataType, values: readonly Value[]): Block {
  const builder = new BlockBuilder(type, values.length);
  for (const value of values) builder.add(value);
  return builder.build();
}

export function constantBlock(type: DataType, value: Value, length: number): Block {
  if (value === null) return Block.ofNulls(length);
  const one = blockOf(type, [value]);
  if (one.count(0) !== 1) return one.take(new Int32Array(length));
  return new Block(one.storage, length, one.values, { ordinals: zeros(length) });
}

let sharedZeros = new Int32Array(0);

/** Shared by all callers, so none may write to it. */
export function zeros(length: number): Int32Array {
  if (length > sharedZeros.length) sharedZeros = new Int32Array(length);
  return sharedZeros.subarray(0, length);
}
