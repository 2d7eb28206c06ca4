import type { NodeOf } from '../../plan/index.ts';
import { Page } from '../../columns/index.ts';
import { RANK } from '../hidden-columns.ts';
import { inPages, type Operator, type Run } from '../run.ts';
import { oneRun } from '../tracking/ranks.ts';
import { Aggregation } from './aggregation.ts';

export function stats({ keys, aggregates }: NodeOf<'stats'>, run: Run): Operator {
  const aggregation = new Aggregation(keys, aggregates, run);
  return function* (input) {
    for (const page of input) {
      if (page.length > 0) aggregation.add(page);
      yield new Page(0);
    }
    const results = aggregation.finish();
    yield* inPages(run.tracker ? results.with([[RANK, oneRun(results.length, results.length === 1)]]) : results);
  };
}
