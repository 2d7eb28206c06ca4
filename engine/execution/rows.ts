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

/** Repeats each row once for each member of its range, in batches of at most `batchSize`. */
export function* spread(
  length: number,
  firstOf: (row: number) => number,
  countOf: (row: number) => number,
  batchSize: number,
): Iterable<Spread> {
  let left = 0;
  for (let row = 0; row < length; row++) left += Math.max(countOf(row), 1);
  for (let row = 0, nth = 0; left > 0; left -= batchSize) {
    const rows = new Int32Array(Math.min(left, batchSize));
    const members = new Int32Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const count = countOf(row);
      rows[i] = row;
      members[i] = count === 0 ? -1 : firstOf(row) + nth;
      if (++nth < count) continue;
      row++;
      nth = 0;
    }
    yield { rows, members };
  }
}
