// WHERE and SAMPLE.
import type { NodeOf } from '../../plan/index.ts';
import { Block, type ColumnId } from '../../columns/index.ts';
import { compile } from '../../evaluation/index.ts';
import { rowsThatAreTrue, rowsWhere } from '../rows.ts';
import { pageByPage, type Operator, type Run } from '../run.ts';

export function where(node: NodeOf<'where'>, run: Run, needed: ReadonlySet<ColumnId>): Operator {
  const { condition, score } = node;
  const test = compile(condition, run.context);
  const scorer = score && run.fullText?.scorer(condition);
  return pageByPage((input) => {
    let page = input;
    if (score && scorer) {
      const before = input.block(score.input.id);
      const scores = scorer(input).map((added, row) => Math.fround(added + Number(before.get(row))));
      // The condition itself sees the new score, as in `title : "fox" AND _score > 1`.
      const block = new Block('float64', input.length, scores);
      page = input.with([
        [score.input.id, block],
        [score.output.id, block],
      ]);
    }
    const rows = rowsThatAreTrue(test(page));
    if (rows.length === page.length) return page;
    run.tracker?.dropped.add(node.id);
    return page.only(needed).take(rows);
  });
}

export function sample({ probability }: NodeOf<'sample'>): Operator {
  return pageByPage((page) => page.take(rowsWhere(page.length, () => Math.random() < probability)));
}
