import type { NodeOf } from '../../plan/index.ts';
import { unsupported } from '../../common/index.ts';
import { gather, type Operator, type Run } from '../run.ts';
import { Aggregation } from './aggregation.ts';

export function inlineStats({ keys, aggregates }: NodeOf<'inline stats'>, run: Run): Operator {
  const aggregation = new Aggregation(keys, aggregates, run);
  return function* (input) {
    const groupsOfPage: Int32Array[] = [];
    const pages = yield* gather(input, run, (page) => {
      const { groups } = aggregation.add(page);
      if (groups.length > page.length) throw unsupported('INLINE STATS by a multivalue');
      groupsOfPage.push(groups);
    });
    const results = aggregation.finish();
    for (const [i, page] of pages.entries()) yield page.with(results.take(groupsOfPage[i]).blocks);
  };
}
