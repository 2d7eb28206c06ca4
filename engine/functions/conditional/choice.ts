import { BlockBuilder, type Block } from '../../columns/index.ts';
import { ValueFailure } from '../../common/index.ts';
import { longToUnsignedLong, NUMBERS, widenTo, type Scalar } from '../../types/index.ts';
import type { BlockInput, BoundCall } from '../definition.ts';

/** Picks each row's value from one of several arguments, evaluating an argument only on the rows that reach it. */
export class Choice {
  /** The rows that have no value yet. */
  open: Int32Array;
  private readonly blocks: (Block | undefined)[];
  private readonly positions: Int32Array;

  constructor(
    private readonly call: BoundCall,
    private readonly input: BlockInput,
  ) {
    this.open = new Int32Array(input.length).map((_, row) => row);
    this.blocks = new Array<Block | undefined>(input.length);
    this.positions = new Int32Array(input.length);
  }

  /** One row for each of the given ones. Numbers come in the type of the result. */
  evaluate(argument: number, rows = this.open): Block {
    const block = this.input.evaluate(argument, rows.length === this.input.length ? undefined : rows);
    const { type } = this.call.args[argument];
    return type !== this.call.type && NUMBERS.includes(type) ? this.widen(block, argument) : block;
  }

  /** Gives these rows the values of an argument, in place of any that they had. */
  take(argument: number, rows = this.open): Block {
    const block = this.evaluate(argument, rows);
    rows.forEach((row, position) => {
      this.blocks[row] = block;
      this.positions[row] = position;
    });
    return block;
  }

  build(): Block {
    const builder = new BlockBuilder(this.call.type, this.input.length);
    this.positions.forEach((position, row) => builder.add(this.blocks[row]?.get(position) ?? null));
    return builder.build();
  }

  /** A negative number is no unsigned_long: it is left out, with a warning at the argument. */
  private widen(block: Block, argument: number): Block {
    const { type, args } = this.call;
    const widen = widenTo(type);
    const convert = (value: Scalar): Scalar[] => {
      const widened = widen(value);
      try {
        return [type === 'unsigned_long' ? longToUnsignedLong(widened as bigint) : widened];
      } catch (failure) {
        if (!(failure instanceof ValueFailure)) throw failure;
        this.input.warn(failure.javaClass, failure.message, { source: args[argument].source });
        return [];
      }
    };
    const builder = new BlockBuilder(type, block.length);
    for (let row = 0; row < block.length; row++) builder.add(block.list(row).flatMap(convert));
    return builder.build();
  }
}
