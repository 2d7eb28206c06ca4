import type { ColumnId, Page } from '../../columns/index.ts';
import { compile, valueFingerprint } from '../../evaluation/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import { rowsWhere } from '../rows.ts';
import { pageByPage, type Operator, type Run } from '../run.ts';
import { CurrentRun } from '../tracking/cut.ts';

const BYTES_PER_GROUP = 64;

/** Keeps the first rows of each group, in their order. A multivalue is one key, not one for each of its values. */
export function limitBy(
  { id, keys, count }: NodeOf<'limit by'>,
  { context, tracker }: Run,
  needed: ReadonlySet<ColumnId>,
): Operator {
  const evaluators = keys.map((key) => compile(key, context));
  const groups = new Map<string, { rows: number; run?: CurrentRun }>();
  const keeps = (key: string, page: Page, row: number): boolean => {
    let group = groups.get(key);
    if (!group) {
      context.budget.hold(BYTES_PER_GROUP + key.length);
      groups.set(key, (group = { rows: 0, run: tracker && new CurrentRun(needed) }));
    }
    const isKept = group.rows++ < count;
    if (group.run && (isKept || group.run.has(page, row))) {
      group.run.add(page, row);
      if (!isKept && !group.run.isUniform) tracker?.chose.add(id);
    }
    if (!isKept) tracker?.dropped.add(id);
    return isKept;
  };
  return pageByPage((page) => {
    const blocks = evaluators.map((evaluate) => evaluate(page));
    const rows = rowsWhere(page.length, (row) =>
      keeps(valueFingerprint(blocks.map((block) => block.get(row))), page, row),
    );
    return page.only(needed).take(rows);
  });
}
