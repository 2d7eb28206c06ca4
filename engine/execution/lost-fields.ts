import { unsupported } from '../common/index.ts';
import type { Expression } from '../evaluation/index.ts';
import { expressionsIn, walk, type PlanNode } from '../plan/index.ts';

function fieldsRead(expression: Expression): string[] {
  if (expression.kind === 'column') return expression.field === undefined ? [] : [expression.field];
  return expression.kind !== 'search' && 'args' in expression ? expression.args.flatMap(fieldsRead) : [];
}

/** A field that `_source` does not keep loads as null, but is indexed. What a condition on it sees is the planner's choice. */
export function refuseConditionsOnLostFields(root: PlanNode): void {
  const nodes = walk(root);
  const indices = nodes.flatMap((node) => (node.kind === 'from' ? node.indices : []));
  const lost = nodes
    .flatMap((node) => (node.kind === 'where' ? expressionsIn(node).flatMap(fieldsRead) : []))
    .find((name) => indices.some(({ fields }) => fields.get(name)?.isLost));
  if (lost !== undefined) throw unsupported(`a condition on the field [${lost}], which [_source] does not keep,`);
}
