import { allExpressionsIn, walk, type Plan } from '../plan/index.ts';
import { ElasticsearchError } from '../common/index.ts';
import { boundCall, isConstant, Warnings, type EvaluationContext } from '../evaluation/index.ts';

/**
 * Why functions would refuse their constant arguments, for a query that succeeded because it never needed them.
 * Another planner may come to such a call before it sees that.
 */
export function avoidedRefusals({ root }: Plan, given: EvaluationContext): string[] {
  const context = { ...given, warnings: new Warnings() };
  return allExpressionsIn(walk(root)).flatMap((node) => {
    if ((node.kind !== 'call' && node.kind !== 'aggregate') || node.definition.kind === 'operator') return [];
    try {
      const call = boundCall(node, context);
      if (!node.args.some(isConstant) || call.args.some((argument, i) => i > 0 && argument.constant() === null))
        return [];
      node.definition.bind(call, () => {});
      return [];
    } catch (error) {
      // The call may not be fit to bind at all, as with a constant that only folding provides.
      return error instanceof ElasticsearchError ? [error.message] : [];
    }
  });
}
