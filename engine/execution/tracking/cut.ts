import type { NodeOf } from '../../plan/index.ts';
import { Page, type ColumnId } from '../../columns/index.ts';
import { valueFingerprint } from '../../evaluation/index.ts';
import { RANK } from '../hidden-columns.ts';
import type { Operator } from '../run.ts';
import { ALONE, areInOneRun } from './ranks.ts';
import type { Tracker } from './tracker.ts';

/** The most rows that may stand in for those of an answer. */
export const MOST_SPARES = 100_000;

/** Follows the run of rows that a LIMIT may end in. */
export class CurrentRun {
  /** Whether later nodes cannot tell its rows apart. */
  isUniform = true;
  private rank = ALONE;
  private first: { page: Page; row: number; print?: string } | undefined;

  constructor(private readonly needed: ReadonlySet<ColumnId>) {}

  has(page: Page, row: number): boolean {
    return areInOneRun(this.rank, page.block(RANK).at(row) as number);
  }

  add(page: Page, row: number): void {
    if (!this.first || !this.has(page, row)) {
      [this.rank, this.first, this.isUniform] = [page.block(RANK).at(row) as number, { page, row }, true];
    } else if (this.isUniform) {
      this.isUniform = (this.first.print ??= this.print(this.first.page, this.first.row)) === this.print(page, row);
    }
  }

  private print(page: Page, row: number): string {
    return valueFingerprint(
      [...page.blocks].filter(([id]) => id >= 0 && this.needed.has(id)).map(([, block]) => block.get(row)),
    );
  }
}

/** A LIMIT that looks past its last row, to tell the tracker whether it had a choice. */
export function trackedLimit(node: NodeOf<'limit'>, tracker: Tracker, needed: ReadonlySet<ColumnId>): Operator {
  const givesSpares = tracker.widened.has(node.id);
  return function* (input) {
    const run = new CurrentRun(needed);
    let left = node.count;
    let isTied = false;
    for (const page of input) {
      let row = 0;
      for (; row < page.length && left > 0; row++, left--) run.add(page, row);
      if (row === page.length) {
        yield page;
        continue;
      }
      tracker.dropped.add(node.id);
      const within = row;
      isTied ||= run.has(page, row);
      for (; row < page.length && run.has(page, row) && (givesSpares ? left-- >= -MOST_SPARES : run.isUniform); row++) {
        run.add(page, row);
      }
      if (isTied && !run.isUniform) tracker.chose.add(node.id);
      const given = givesSpares ? row : within;
      yield given > 0 ? page.slice(0, given) : new Page(0);
      if (row < page.length) return;
    }
  };
}
