import { BlockBuilder, type Block } from '../../columns/index.ts';
import type { DataType } from '../../types/index.ts';
import type { BlockInput } from '../definition.ts';

/** Picks each row's value from one of several arguments, evaluating an argument only on the rows that reach it. */
export class Choice {
  /** The rows that have no value yet. */
  open: Int32Array;
  private readonly blocks: (Block | undefined)[];
  private readonly positions: Int32Array;

  constructor(private readonly input: BlockInput) {
    this.open = new Int32Array(input.length).map((_, row) => row);
    this.blocks = new Array<Block | undefined>(input.length);
    this.positions = new Int32Array(input.length);
  }

  evaluate(argument: number, rows = this.open): Block {
    return this.input.evaluate(argument, rows.length === this.input.length ? undefined : rows);
  }

  /** Gives these rows the values of a block that has one row for each of them, in place of any that they had. */
  assign(rows: Int32Array, block: Block): void {
    rows.forEach((row, position) => {
      this.blocks[row] = block;
      this.positions[row] = position;
    });
  }

  build(type: DataType): Block {
    const builder = new BlockBuilder(type, this.input.length);
    this.positions.forEach((position, row) => builder.add(this.blocks[row]?.get(position) ?? null));
    return builder.build();
  }
}
