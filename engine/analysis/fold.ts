import type { ColumnId } from '../columns/index.ts';
import { placeOf, verificationError, type Problem } from '../common/index.ts';
import {
  boundCall,
  descendants,
  evaluateConstant,
  isAlwaysNull,
  isCallOf,
  isConstant,
  isFoldable,
  mapArguments,
  type EvaluationContext,
  type Expression,
  type LiteralExpression,
} from '../evaluation/index.ts';
import { isList } from '../types/index.ts';
import { bindFullText } from './full-text.ts';
import type { Plan } from './plan.ts';
import { isNeverTrue } from './prune.ts';
import { mapStepExpressions } from './step-parts.ts';

function isNullCall(node: Expression): boolean {
  return node.kind === 'call' && isAlwaysNull(node);
}

/** `false AND x` and `true OR x` are constants too. */
function decisiveOperand(node: Expression): LiteralExpression | undefined {
  if (!isCallOf(node, 'and', 'or')) return undefined;
  const decisive = node.definition.name === 'or';
  return node.args.find(
    (operand): operand is LiteralExpression => operand.kind === 'literal' && operand.value === decisive,
  );
}

/** What constant conditions rule out of a CASE becomes null, so that it needs no column. */
function withoutDeadBranches(node: Expression): Expression {
  if (!isCallOf(node, 'case')) return node;
  let isDecided = false;
  const args = node.args.map((argument, index): Expression => {
    const condition = index % 2 === 1 ? node.args[index - 1] : undefined;
    const isDead = isDecided || (condition !== undefined && isNeverTrue(condition));
    isDecided ||= condition?.kind === 'literal' && condition.value === true;
    if (!isDead || argument.kind === 'literal') return argument;
    return { kind: 'literal', type: argument.type, value: null, source: argument.source, propagated: true };
  });
  return { ...node, args };
}

/**
 * Computes each constant expression once, before any row is read. Users can see that Elasticsearch does so: such an
 * expression warns or fails also when there are no rows, and a column set to one serves where a constant is required.
 */
export function foldConstants(plan: Plan, context: EvaluationContext): Plan {
  const constants = new Map<ColumnId, LiteralExpression>();
  const problems: Problem[] = [];

  const substitute = (node: Expression): Expression => {
    if (node.kind !== 'column') return mapArguments(node, substitute);
    const literal = constants.get(node.id);
    return literal ? { ...literal, source: node.source, propagated: true } : node;
  };
  const problemsOf = (node: Expression): readonly Problem[] => {
    if (node.kind !== 'aggregate' && (node.kind !== 'call' || isAlwaysNull(node))) return [];
    return node.definition.validate?.(boundCall(node, context)) ?? [];
  };
  const isComputable = (node: Expression): boolean =>
    isConstant(node) && descendants(node).every((part) => problemsOf(part).length === 0);
  // Elasticsearch does not see in every case that a null settles a call, and then evaluates the other arguments.
  const doubt = (node: Expression): void => {
    for (const part of descendants(node)) context.warnings.doubtful.add(placeOf(part.source));
  };
  const fold = (node: Expression): Expression => {
    const { type, source } = node;
    if (node.kind === 'literal') return node;
    if (isNullCall(node)) {
      doubt(node);
      return { kind: 'literal', type, value: null, source };
    }
    if (isComputable(node)) {
      descendants(node).filter(isNullCall).forEach(doubt);
      return { kind: 'literal', type, value: evaluateConstant(node, context), source, propagated: !isFoldable(node) };
    }
    const folded = withoutDeadBranches(mapArguments(node, fold));
    if (folded.kind === 'search') return bindFullText(folded);
    if (isNullCall(folded) || isComputable(folded)) return fold(folded);
    const decisive = decisiveOperand(folded);
    if (decisive) return { ...decisive, source, propagated: true };
    problems.push(...problemsOf(folded));
    return folded;
  };

  const steps = plan.steps.map((step) => {
    for (const { input, output } of step.kind === 'stats' ? step.keys : []) {
      const key = constants.get(input.id);
      if (key && !isList(key.value)) constants.set(output.id, key);
    }
    return mapStepExpressions(step, (expression, column) => {
      // Elasticsearch does not carry constants into DISSECT and GROK.
      const folded = fold(step.kind === 'extract' ? expression : substitute(expression));
      if (column && folded.kind === 'literal') constants.set(column.id, folded);
      return folded;
    });
  });
  if (problems.length > 0) throw verificationError(problems);
  return { ...plan, steps };
}
