import type { Expression, LiteralExpression } from '../evaluation/index.ts';
import type { PlanNode } from '../plan/index.ts';
import { isList } from '../types/index.ts';

/** Whether the planner knows the outcome of a condition. It leaves a multivalue to be evaluated. */
export function isSettled(condition: Expression): condition is LiteralExpression {
  return condition.kind === 'literal' && !isList(condition.value);
}

export function isNeverTrue(condition: Expression): boolean {
  return isSettled(condition) && condition.value !== true;
}

/** Whether a node gives no rows, whatever comes before it. */
export function dropsAllRows(node: PlanNode): boolean {
  if (node.kind === 'where') return isNeverTrue(node.condition);
  return node.kind === 'limit' && node.count === 0;
}

export function noRows({ id, source }: PlanNode): PlanNode {
  return { kind: 'no rows', id, source, inputs: [] };
}
