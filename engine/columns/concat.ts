import { Block } from './block.ts';
import { Page } from './page.ts';
import { allocateVector } from './vector.ts';

/** The rows of some blocks of one type, one block after the other. */
export function concatBlocks(blocks: readonly Block[]): Block {
  if (blocks.length === 1) return blocks[0];
  const length = blocks.reduce((rows, block) => rows + block.length, 0);
  const filled = blocks.filter(({ values }) => values.length > 0);
  if (filled.length === 0) return Block.ofNulls(length);

  const hasLists = blocks.some((block) => block.offsets);
  const capacity = blocks.reduce((slots, block) => slots + block.firstSlot(block.length) - block.firstSlot(0), 0);
  const { storage, values: dictionary } = filled[0];
  const ordinals = filled.every((block) => block.ordinals && block.values === dictionary)
    ? new Int32Array(capacity)
    : undefined;
  const values = ordinals ? dictionary : allocateVector(storage, capacity);
  const offsets = hasLists ? new Int32Array(length + 1) : undefined;
  let nulls: Uint8Array | undefined;
  let [row, slot] = [0, 0];
  for (const block of blocks) {
    for (let i = 0; i < block.length; i++, row++) {
      const count = block.count(i);
      for (let from = block.firstSlot(i), end = from + count; from < end; from++) {
        if (ordinals) ordinals[slot++] = (block.ordinals as Int32Array)[from];
        else values[slot++] = block.at(from);
      }
      if (offsets) offsets[row + 1] = slot;
      else if (count === 0) (nulls ??= new Uint8Array(length))[slot++] = 1;
    }
  }
  return new Block(storage, length, values, { nulls, offsets, ordinals });
}

/** Takes at least one page. All have the same columns. */
export function concatPages(pages: readonly Page[]): Page {
  const length = pages.reduce((rows, page) => rows + page.length, 0);
  const ids = [...pages[0].blocks.keys()];
  return new Page(length, new Map(ids.map((id) => [id, concatBlocks(pages.map((page) => page.block(id)))])));
}
