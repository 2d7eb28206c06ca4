import type { NodeOf } from '../../plan/index.ts';
import { Page } from '../../columns/index.ts';
import { compile } from '../../evaluation/index.ts';
import { pageByPage, type Operator, type Run } from '../run.ts';

export function evaluate({ assignments }: Pick<NodeOf<'eval'>, 'assignments'>, { context }: Run): Operator {
  const evaluators = assignments.map(({ value }) => compile(value, context));
  return pageByPage((input) => {
    const blocks = new Map(input.blocks);
    const page = new Page(input.length, blocks);
    assignments.forEach(({ column }, i) => blocks.set(column.id, evaluators[i](page)));
    return page;
  });
}
