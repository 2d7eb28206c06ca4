import type { SortKey } from '../../analysis/index.ts';
import { BlockBuilder, type Block } from '../../columns/index.ts';
import { typeModule, type Scalar } from '../../types/index.ts';

/** One value for each row: of a multivalue, the one that comes first in the key's direction. */
export function sortValues({ value: { type }, descending }: SortKey, block: Block): Block {
  if (!block.offsets) return block;
  const module = typeModule(type);
  const isBefore = (a: Scalar, b: Scalar): boolean => (descending ? module.compare(b, a) : module.compare(a, b)) < 0;
  const builder = new BlockBuilder(type, block.length);
  for (let row = 0; row < block.length; row++) {
    const values = block.list(row);
    builder.add(values.length === 0 ? null : values.reduce((best, value) => (isBefore(value, best) ? value : best)));
  }
  return builder.build();
}

/** Compares two values of a key. Null stands where the key says, whatever its direction. */
export function keyOrder({ value, descending, nullsFirst }: SortKey): (a: Scalar | null, b: Scalar | null) => number {
  const module = typeModule(value.type);
  const nullSide = nullsFirst ? -1 : 1;
  return (a, b) => {
    if (a === null || b === null) return a === b ? 0 : a === null ? nullSide : -nullSide;
    return descending ? module.compare(b, a) : module.compare(a, b);
  };
}

/** The value of a row in a block without multivalues. */
export function singleAt(block: Block, row: number): Scalar | null {
  return block.nulls !== undefined && block.nulls[row] === 1 ? null : block.at(row);
}
