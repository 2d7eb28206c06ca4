import { blockOf, type Block, type ColumnId, type Page } from '../../columns/index.ts';
import { unsupported } from '../../common/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import type { Scalar } from '../../types/index.ts';
import type { Membership } from '../grouping/groups.ts';
import { gather, type Operator, type Run } from '../run.ts';
import { Aggregation } from './aggregation.ts';
import { evaluate } from './eval.ts';

/** A row whose key is a multivalue is in several groups, and gets the results of all. */
export function inlineStats({ keys, aggregates, assignments }: NodeOf<'inline stats'>, run: Run): Operator {
  const aggregation = new Aggregation(keys, aggregates, run);
  const compute = evaluate({ assignments }, run);
  const resultsFor = (results: Page, { groups, rows }: Membership, length: number): [ColumnId, Block][] =>
    assignments.map(({ column: { id, type } }) => {
      const block = results.block(id);
      if (!rows || rows.length === length) return [id, block.take(groups)];
      if (type === 'dense_vector') throw unsupported('INLINE STATS of a dense_vector by a multivalue');
      const lists = Array.from({ length }, (): Scalar[] => []);
      run.context.budget.checkValue(
        0,
        groups.reduce((sum, group) => sum + block.count(group), 0),
      );
      rows.forEach((row, at) => lists[row].push(...block.list(groups[at])));
      return [id, blockOf(type, lists)];
    });
  return function* (input) {
    const memberships: Membership[] = [];
    const pages = yield* gather(input, run, (page) => memberships.push(aggregation.add(page)));
    if (pages.length === 0) return;
    const [results] = compute([aggregation.finish()]);
    for (const [i, page] of pages.entries()) yield page.with(resultsFor(results, memberships[i], page.length));
  };
}
