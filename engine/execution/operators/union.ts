import { Page } from '../../columns/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import { RANK } from '../hidden-columns.ts';
import type { Operator, Pages, Run } from '../run.ts';
import { oneRun } from '../tracking/ranks.ts';

/** The rows of different branches may come interleaved. */
export function union({ outputs, columns }: NodeOf<'union'>, run: Run, branches: readonly Pages[]): Operator {
  return function* () {
    for (const [at, branch] of branches.entries()) {
      for (const page of branch) {
        const blocks = new Map(page.length > 0 ? columns.map(({ id }, i) => [id, page.block(outputs[at][i].id)]) : []);
        if (run.tracker) blocks.set(RANK, oneRun(page.length));
        yield new Page(page.length, blocks);
      }
    }
  };
}
