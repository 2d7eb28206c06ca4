import type { Branch, StepOf } from '../../analysis/index.ts';
import { Page } from '../../columns/index.ts';
import { gather, RANK, type Operator, type Pages, type Run } from '../run.ts';
import { oneRun } from '../tracking/ranks.ts';

/** The rows of different branches may come interleaved. */
export function fork(
  { branches, columns }: StepOf<'fork'>,
  run: Run,
  runBranch: (branch: Branch, input: Pages) => Pages,
): Operator {
  return function* (input) {
    const pages = yield* gather(input, run);
    for (const branch of branches) {
      for (const page of runBranch(branch, pages)) {
        if (page.length === 0) {
          yield page;
          continue;
        }
        const blocks = new Map(columns.map(({ id }, i) => [id, page.block(branch.output[i].id)]));
        if (run.tracker) blocks.set(RANK, oneRun(page.length));
        yield new Page(page.length, blocks);
      }
    }
  };
}
