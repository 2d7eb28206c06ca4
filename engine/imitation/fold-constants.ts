import { bindFullText, decisiveOperand, followConstants, problemsOfConstants } from '../analysis/index.ts';
import { placeOf, verificationError, type Problem } from '../common/index.ts';
import {
  descendants,
  evaluateConstant,
  isAlwaysNull,
  isCallOf,
  isConstant,
  isFoldable,
  mapArguments,
  type EvaluationContext,
  type Expression,
} from '../evaluation/index.ts';
import type { Plan } from '../plan/index.ts';
import { isNeverTrue } from './settled.ts';

function isNullCall(node: Expression): boolean {
  return node.kind === 'call' && isAlwaysNull(node);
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

/** Gives the function that computes the constant parts of an expression. What a call refuses goes to `problems`. */
export function constantFolder(context: EvaluationContext, problems: Problem[]): (node: Expression) => Expression {
  const isComputable = (node: Expression): boolean =>
    isConstant(node) && descendants(node).every((part) => problemsOfConstants(part, context).length === 0);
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
    problems.push(...problemsOfConstants(folded, context));
    return folded;
  };
  return fold;
}

/** A constant is computed once, before any row is read, and so warns or fails also when there are no rows. */
export function foldConstants(given: Plan, context: EvaluationContext): Plan {
  const problems: Problem[] = [];
  const fold = constantFolder(context, problems);
  const { plan } = followConstants(given, (expression, inline) => {
    const folded = fold(inline(expression));
    return { runs: folded, comesTo: folded };
  });
  if (problems.length > 0) throw verificationError(problems);
  return plan;
}
