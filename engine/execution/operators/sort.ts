import type { NodeOf } from '../../plan/index.ts';
import { concatPages, Page, type Block, type ColumnId } from '../../columns/index.ts';
import { compile } from '../../evaluation/index.ts';
import type { Scalar } from '../../types/index.ts';
import { RANK } from '../hidden-columns.ts';
import { inPages, type Operator, type Run } from '../run.ts';
import { tieTest, type TieTest } from '../tracking/ties.ts';
import { keyOrder, rowsUpTo, singleAt, sortValues } from './order.ts';

/** The hidden column that holds the values of a key. */
const keyId = (key: number): ColumnId => -100 - key;

const FEWEST_ROWS_TO_TRIM = 512;

/** Sorts rows. If only the first `wanted` are, it keeps little more than those, and those that tie with the last. */
export function sort(node: NodeOf<'sort'>, run: Run, needed: ReadonlySet<ColumnId>, wanted: number): Operator {
  const { keys } = node;
  const { context, tracker } = run;
  const evaluators = keys.map(({ value }) => compile(value, context));
  const orders = keys.map(keyOrder);
  const keyBlocks = (page: Page): Block[] => keys.map((_, key) => page.block(keyId(key)));
  const tiesIn = (page: Page): TieTest | undefined => tracker && tieTest(keys, keyBlocks(page), tracker.certainties);

  const sorted = (pages: readonly Page[]): Page => {
    const page = concatPages(pages);
    const columns = keyBlocks(page).map((block) =>
      Array.from({ length: page.length }, (_, row) => singleAt(block, row)),
    );
    const rows = Array.from({ length: page.length }, (_, row) => row).sort((a, b) => {
      let order = 0;
      for (let key = 0; order === 0 && key < columns.length; key++)
        order = orders[key](columns[key][a], columns[key][b]);
      return order;
    });
    const areTied = tiesIn(page);
    let length = Math.min(wanted, rows.length);
    while (areTied && length < rows.length && areTied(rows[length - 1], rows[length])) length++;
    if (length < rows.length) tracker?.dropped.add(node.id);
    return page.take(Int32Array.from(rows.slice(0, length)));
  };

  return function* (input) {
    let pages: Page[] = [];
    let [rows, bytes, trimAt] = [0, 0, Math.max(2 * wanted, FEWEST_ROWS_TO_TRIM)];
    /** The exact leading keys of the last row that is kept so far. */
    let last: (Scalar | null)[] = [];
    const keep = (page: Page): void => {
      const size = page.bytes;
      context.budget.hold(size);
      pages.push(page);
      [rows, bytes] = [rows + page.length, bytes + size];
    };
    for (const given of input) {
      yield new Page(0);
      if (given.length === 0) continue;
      const page = given.only(needed).with(keys.map((key, i) => [keyId(i), sortValues(key, evaluators[i](given))]));
      keep(last.length === 0 ? page : page.take(rowsUpTo(keys, keyBlocks(page), last)));
      if (rows < trimAt) continue;
      const best = sorted(pages);
      context.budget.hold(-bytes);
      [pages, rows, bytes, trimAt] = [[], 0, 0, Math.max(trimAt, 2 * best.length)];
      keep(best);
      const inexact = keys.findIndex(
        ({ value }) => tracker && tracker.certainties.ofExpression(value).precision !== 'exact',
      );
      last = keyBlocks(best)
        .slice(0, inexact < 0 ? undefined : inexact)
        .map((block) => singleAt(block, best.length - 1));
    }
    if (rows === 0) return;
    const page = sorted(pages);
    const areTied = tiesIn(page);
    yield* inPages(tracker && areTied ? page.with([[RANK, tracker.ranks.ofSorted(page.length, areTied)]]) : page);
  };
}
