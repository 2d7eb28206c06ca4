// WHERE and SAMPLE.
import type { StepOf } from '../../analysis/index.ts';
import { Block, type ColumnId } from '../../columns/index.ts';
import { compile } from '../../evaluation/index.ts';
import { rowsThatAreTrue, rowsWhere } from '../rows.ts';
import { pageByPage, type Operator, type Run } from '../run.ts';

export function where(step: StepOf<'where'>, run: Run, needed: ReadonlySet<ColumnId>): Operator {
  const { condition, score } = step;
  const test = compile(condition, run.context);
  const scorer = score && run.fullText?.scorer(condition, run.context);
  return pageByPage((input) => {
    const rows = rowsThatAreTrue(test(input));
    let page = input;
    if (score && scorer) {
      const before = input.block(score.input.id);
      const scores = scorer(input).map((added, row) => Math.fround(added + Number(before.get(row))));
      page = input.with([[score.output.id, new Block('float64', input.length, scores)]]);
    }
    if (rows.length === page.length) return page;
    run.tracker?.dropped.add(step);
    return page.only(needed).take(rows);
  });
}

export function sample({ probability }: StepOf<'sample'>): Operator {
  return pageByPage((page) => page.take(rowsWhere(page.length, () => Math.random() < probability)));
}
