import type { NodeOf } from '../../plan/index.ts';
import type { ColumnId } from '../../columns/index.ts';
import type { Operator, Run } from '../run.ts';
import { trackedLimit } from '../tracking/cut.ts';

export function limit(node: NodeOf<'limit'>, { tracker }: Run, needed: ReadonlySet<ColumnId>): Operator {
  if (tracker) return trackedLimit(node, tracker, needed);
  return function* (input) {
    let left = node.count;
    for (const page of input) {
      yield page.length <= left ? page : page.slice(0, left);
      left -= page.length;
      if (left <= 0) return;
    }
  };
}
