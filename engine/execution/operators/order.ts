import type { SortKey } from '../../analysis/index.ts';
import { BlockBuilder, longsAsNumbers, type Block } from '../../columns/index.ts';
import { typeModule, type Scalar } from '../../types/index.ts';
import { rowsWhere } from '../rows.ts';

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

/** The rows of a block without multivalues that the key does not put after `last`, and perhaps a few more. */
export function rowsUpTo(key: SortKey, block: Block, last: Scalar | null): Int32Array {
  const { storage, values, nulls, ordinals, length } = block;
  const isNumeric = !ordinals && last !== null && storage !== 'boxed' && storage !== 'uint64';
  const numbers = isNumeric ? (storage === 'int64' ? longsAsNumbers(values) : (values as Float64Array)) : undefined;
  if (!numbers) {
    const order = keyOrder(key);
    return rowsWhere(length, (row) => order(singleAt(block, row), last) <= 0);
  }
  const sign = key.descending ? -1 : 1;
  const bound = sign * Number(last);
  const rows: number[] = [];
  for (let row = 0; row < length; row++) {
    if (nulls !== undefined && nulls[row] === 1 ? key.nullsFirst : !(sign * numbers[row] > bound)) rows.push(row);
  }
  return Int32Array.from(rows);
}
