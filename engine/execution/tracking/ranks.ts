import { Block, constantBlock, type Page } from '../../columns/index.ts';
import { RANK } from '../hidden-columns.ts';
import type { TieTest } from './ties.ts';

/** The rank of a row that has its place whatever its neighbours are. */
export const ALONE = -1;
const UNORDERED = 0;

/** The ranks of rows that come in any order. One row cannot but be in order. */
export function oneRun(length: number, isOnlyRow = false): Block {
  return constantBlock('integer', isOnlyRow ? ALONE : UNORDERED, length);
}

export function areInOneRun(rank: number, next: number): boolean {
  return rank === next && rank !== ALONE;
}

/** The sizes of the runs of rows that have these ranks. */
export function runSizes(ranks: readonly number[]): number[] {
  const sizes: number[] = [];
  ranks.forEach((rank, row) => {
    if (row > 0 && areInOneRun(ranks[row - 1], rank)) sizes[sizes.length - 1]++;
    else sizes.push(1);
  });
  return sizes;
}

/** Hands out the ranks of one query. */
export class Ranks {
  private last = UNORDERED;

  ofSorted(length: number, areTied: TieTest): Block {
    const ranks = new Int32Array(length).fill(ALONE);
    for (let row = 1; row < length; row++) {
      if (!areTied(row - 1, row)) continue;
      if (ranks[row - 1] === ALONE) ranks[row - 1] = ++this.last;
      ranks[row] = ranks[row - 1];
    }
    return new Block('int32', length, ranks);
  }

  /** Where the copies of a row will come in any order, gives each lone row a rank that they can share. */
  beforeSpreading(page: Page, isUnordered: boolean | undefined): Page {
    if (!isUnordered) return page;
    const before = page.block(RANK);
    const ranks = new Int32Array(page.length).map((_, row) =>
      before.at(row) === ALONE ? ++this.last : (before.at(row) as number),
    );
    return page.with([[RANK, new Block('int32', page.length, ranks)]]);
  }
}
