// Lists of row numbers, as `Page.take` takes them.
import { TRUTH, truthsOf, type Block } from '../columns/index.ts';

export function rowsWhere(length: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (test(row)) rows[count++] = row;
  return rows.subarray(0, count);
}

/** A null or a multivalue is not true. */
export function rowsThatAreTrue(condition: Block): Int32Array {
  const truths = truthsOf(condition);
  const rows = new Int32Array(truths.length);
  let count = 0;
  // Without a branch, since the processor cannot predict one.
  for (let row = 0; row < truths.length; row++) {
    rows[count] = row;
    count += truths[row] & ~(truths[row] >> 1) & TRUTH.true;
  }
  return rows.subarray(0, count);
}

export function rowRange(start: number, end: number): Int32Array {
  const rows = new Int32Array(end - start);
  for (let i = 0; i < rows.length; i++) rows[i] = start + i;
  return rows;
}

export function pick(numbers: Int32Array, positions: Int32Array): Int32Array {
  const picked = new Int32Array(positions.length);
  for (let i = 0; i < picked.length; i++) picked[i] = numbers[positions[i]];
  return picked;
}

/** Each row of `rows` is paired with a member of that row's range, or with -1 if the range is empty. */
export interface Spread {
  readonly rows: Int32Array;
  readonly members: Int32Array;
}

/** Repeats each row once for each member from `starts[row]` up to `ends[row]`, in batches of at most `batchSize`. */
export function* spread(starts: Int32Array, ends: Int32Array, batchSize: number): Iterable<Spread> {
  let left = 0;
  for (let row = 0; row < ends.length; row++) left += Math.max(ends[row] - starts[row], 1);
  const next = { row: 0, member: starts[0] };
  for (; left > 0; left -= batchSize) yield nextBatch(starts, ends, Math.min(left, batchSize), next);
}

function nextBatch(
  starts: Int32Array,
  ends: Int32Array,
  length: number,
  next: { row: number; member: number },
): Spread {
  const rows = new Int32Array(length);
  const members = new Int32Array(length);
  let { row, member } = next;
  for (let i = 0; i < length; i++) {
    rows[i] = row;
    members[i] = member < ends[row] ? member : -1;
    if (++member >= ends[row] && ++row < ends.length) member = starts[row];
  }
  Object.assign(next, { row, member });
  return { rows, members };
}
