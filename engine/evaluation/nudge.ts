import { BlockBuilder, type Block } from '../columns/index.ts';

/** Moves the doubles of a block by some units in their last place, and by a share of `absoluteError`. */
export function nudgeBlock(
  block: Block,
  direction: 1 | -1,
  unitsAt: (row: number) => number,
  absoluteError = 0,
): Block {
  if (block.storage !== 'float64') return block;
  const builder = new BlockBuilder('double', block.length);
  for (let row = 0; row < block.length; row++) {
    const units = unitsAt(row);
    builder.add(
      (block.list(row) as number[]).map((value) => {
        const moved = value + direction * units * (Math.abs(value) * Number.EPSILON + absoluteError / 8);
        return moved !== value && Number.isFinite(moved) ? moved : value;
      }),
    );
  }
  return builder.build();
}
