import { Block, Page } from '../../columns/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import { indicesOf } from '../full-text.ts';
import { DOCUMENT, RANK } from '../hidden-columns.ts';
import type { Operator, Pages, Run } from '../run.ts';
import { oneRun } from '../tracking/ranks.ts';

/** The rows of different branches may come interleaved. */
export function union({ outputs, columns, inputs }: NodeOf<'union'>, run: Run, branches: readonly Pages[]): Operator {
  return function* () {
    let firstDocument = 0;
    for (const [at, branch] of branches.entries()) {
      for (const page of branch) {
        const blocks = new Map(page.length > 0 ? columns.map(({ id }, i) => [id, page.block(outputs[at][i].id)]) : []);
        if (run.tracker) blocks.set(RANK, oneRun(page.length));
        if (run.numbersDocuments) {
          const own = page.blocks.get(DOCUMENT)?.values as Int32Array | undefined;
          const documents = new Int32Array(page.length).map((_, row) =>
            own && own[row] >= 0 ? firstDocument + own[row] : -1,
          );
          blocks.set(DOCUMENT, new Block('int32', page.length, documents));
        }
        yield new Page(page.length, blocks);
      }
      for (const { length } of indicesOf(inputs[at])) firstDocument += length;
    }
  };
}
