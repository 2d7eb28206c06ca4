import { Block } from './block.ts';

const FALSE_AND_TRUE = [false, true];

/** A block of booleans, from a 0 or a 1 for each row. */
export function booleanBlock(truths: Int32Array, nulls?: Uint8Array): Block {
  return new Block('boxed', truths.length, FALSE_AND_TRUE, { ordinals: truths, nulls });
}

export const TRUTH = { false: 0, true: 1, null: 2, list: 3 } as const;

/** One of TRUTH for each row of a block of booleans. Not to be written to. */
export function truthsOf(block: Block): Int32Array {
  const { length, values, nulls, offsets } = block;
  const ordinals = values === FALSE_AND_TRUE && !offsets ? block.ordinals : undefined;
  if (ordinals && !nulls) return ordinals;
  const truths = new Int32Array(length);
  if (ordinals && nulls)
    for (let row = 0; row < length; row++) truths[row] = nulls[row] === 1 ? TRUTH.null : ordinals[row];
  else {
    for (let row = 0; row < length; row++) {
      const count = block.count(row);
      truths[row] = count === 0 ? TRUTH.null : count > 1 ? TRUTH.list : Number(block.at(block.firstSlot(row)));
    }
  }
  return truths;
}
