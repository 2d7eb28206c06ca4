import type { SortKey } from '../../plan/index.ts';
import { BlockBuilder, longsAsNumbers, type Block } from '../../columns/index.ts';
import { typeModule, type Scalar } from '../../types/index.ts';
import { rowRange } from '../rows.ts';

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

/** Drops, by a quick look at numbers, most of the rows that a key puts after `last`. */
function candidates(
  key: SortKey,
  { storage, values, nulls, ordinals, length }: Block,
  last: Scalar | null,
): Int32Array {
  const isNumeric = !ordinals && last !== null && storage !== 'boxed' && storage !== 'uint64';
  const numbers = isNumeric ? (storage === 'int64' ? longsAsNumbers(values) : (values as Float64Array)) : undefined;
  if (!numbers) return rowRange(0, length);
  const sign = key.descending ? -1 : 1;
  const bound = sign * Number(last);
  const rows: number[] = [];
  for (let row = 0; row < length; row++) {
    if (nulls !== undefined && nulls[row] === 1 ? key.nullsFirst : !(sign * numbers[row] > bound)) rows.push(row);
  }
  return Int32Array.from(rows);
}

/** The rows that do not come after one whose leading keys are `last`. The blocks have no multivalues. */
export function rowsUpTo(
  keys: readonly SortKey[],
  blocks: readonly Block[],
  last: readonly (Scalar | null)[],
): Int32Array {
  const orders = keys.map(keyOrder);
  return candidates(keys[0], blocks[0], last[0]).filter((row) => {
    let order = 0;
    for (let key = 0; order === 0 && key < last.length; key++)
      order = orders[key](singleAt(blocks[key], row), last[key]);
    return order <= 0;
  });
}
