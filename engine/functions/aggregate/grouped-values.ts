import { BlockBuilder, takeValues, type Block, type Vector } from '../../columns/index.ts';
import { ValueFailure } from '../../common/index.ts';
import type { DataType, Value } from '../../types/index.ts';
import type { BlockInput } from '../definition.ts';

export type Warn = BlockInput['warn'];

/** A block's values side by side, without nulls, lists or a dictionary. Value i belongs to `groups[i]`. */
export interface GroupedValues {
  readonly length: number;
  readonly values: Vector;
  readonly groups: Int32Array;
}

export function groupedValues(block: Block, rowGroups: Int32Array): GroupedValues {
  const { offsets, nulls, ordinals } = block;
  if (!offsets && !nulls && !ordinals) return { length: block.length, values: block.values, groups: rowGroups };
  if (!offsets && nulls && !ordinals && block.storage === 'float64')
    return withoutNulls(block.values as Float64Array, nulls, rowGroups);
  const capacity = offsets ? offsets[block.length] - offsets[0] : block.length;
  const slots = new Int32Array(capacity);
  const groups = new Int32Array(capacity);
  let length = 0;
  for (let row = 0; row < block.length; row++) {
    if (nulls !== undefined && nulls[row] === 1) continue;
    const end = offsets === undefined ? row + 1 : offsets[row + 1];
    for (let slot = offsets === undefined ? row : offsets[row]; slot < end; slot++) {
      slots[length] = ordinals ? ordinals[slot] : slot;
      groups[length++] = rowGroups[row];
    }
  }
  const values = takeValues(block.storage, block.values, slots.subarray(0, length));
  return { length, values, groups };
}

function withoutNulls(all: Float64Array, nulls: Uint8Array, rowGroups: Int32Array): GroupedValues {
  const values = new Float64Array(nulls.length);
  const groups = new Int32Array(nulls.length);
  let length = 0;
  // Without a branch: the next row overwrites a null.
  for (let row = 0; row < nulls.length; row++) {
    values[length] = all[row];
    groups[length] = rowGroups[row];
    length += 1 - nulls[row];
  }
  return { length, values: values.subarray(0, length), groups };
}

/** One row for each group. A result that throws a ValueFailure becomes a null and a warning. */
export function resultsOf(type: DataType, groupCount: number, resultOf: (group: number) => Value, warn?: Warn): Block {
  const builder = new BlockBuilder(type, groupCount);
  for (let group = 0; group < groupCount; group++) {
    try {
      builder.add(resultOf(group));
    } catch (failure) {
      if (!(failure instanceof ValueFailure)) throw failure;
      warn?.(failure.javaClass, failure.message);
      builder.add(null);
    }
  }
  return builder.build();
}
