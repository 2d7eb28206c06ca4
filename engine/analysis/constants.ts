// A column that ROW or EVAL set to a constant serves where a constant is required.
import type { ColumnId } from '../columns/index.ts';
import { verificationError, type Problem } from '../common/index.ts';
import {
  boundCall,
  evaluateConstant,
  isAlwaysNull,
  isCallOf,
  isConstant,
  mapArguments,
  Warnings,
  type EvaluationContext,
  type Expression,
  type LiteralExpression,
} from '../evaluation/index.ts';
import { parameterAt } from '../functions/index.ts';
import { mapExpressions, rewrite, type Plan } from '../plan/index.ts';
import { isList } from '../types/index.ts';
import { bindFullText } from './full-text.ts';

/** Puts its value in the place of each column that holds a constant. */
export type Inline = (expression: Expression) => Expression;

/** The problems of a call that show only once its constant arguments are known. */
export function problemsOfConstants(node: Expression, context: EvaluationContext): readonly Problem[] {
  if (node.kind !== 'aggregate' && (node.kind !== 'call' || isAlwaysNull(node))) return [];
  return node.definition.validate?.(boundCall(node, context)) ?? [];
}

/** `false AND x` is false and `true OR x` true also for a multivalue `x`, which beside a column would give null. */
export function decisiveOperand(node: Expression): LiteralExpression | undefined {
  if (!isCallOf(node, 'and', 'or')) return undefined;
  const decisive = node.definition.name === 'or';
  return node.args.find(
    (operand): operand is LiteralExpression => operand.kind === 'literal' && operand.value === decisive,
  );
}

/** Changes each outermost expression of a plan. One that comes to a literal makes its column a constant. */
export function followConstants(
  plan: Plan,
  change: (expression: Expression, inline: Inline) => { runs: Expression; comesTo: Expression },
): { plan: Plan; inline: Inline } {
  const constants = new Map<ColumnId, LiteralExpression>();
  const inline: Inline = (node) => {
    if (node.kind !== 'column') return mapArguments(node, inline);
    const literal = constants.get(node.id);
    return literal ? { ...literal, source: node.source, propagated: true } : node;
  };
  const root = rewrite(plan.root, (node) => {
    for (const { input, output } of node.kind === 'stats' ? node.keys : []) {
      const key = constants.get(input.id);
      if (key && !isList(key.value)) constants.set(output.id, key);
    }
    return mapExpressions(node, (expression, column) => {
      // Elasticsearch does not carry constants into DISSECT and GROK.
      const { runs, comesTo } = change(expression, node.kind === 'extract' ? (it) => it : inline);
      if (column && comesTo.kind === 'literal') constants.set(column.id, comesTo);
      return runs;
    });
  });
  return { plan: { ...plan, root }, inline };
}

/** Gives functions the constants that they require, and leaves all else to be evaluated row by row. */
export function withRequiredConstants(given: Plan, context: EvaluationContext): Plan {
  const problems: Problem[] = [];
  const valueOf = (node: Expression): Expression => {
    if (node.kind === 'call' && isAlwaysNull(node))
      return { kind: 'literal', type: node.type, value: null, source: node.source };
    if (node.kind === 'literal' || !isConstant(node)) return node;
    const value = evaluateConstant(node, { ...context, warnings: new Warnings() });
    return { kind: 'literal', type: node.type, value, source: node.source };
  };
  const settle = (written: Expression, inline: Inline): Expression => {
    if (written.kind === 'search')
      return bindFullText({ ...written, args: written.args.map((it) => valueOf(settle(inline(it), inline))) });
    if (!('definition' in written)) return mapArguments(written, (argument) => settle(argument, inline));
    const { parameters, validate } = written.definition;
    const isRequired = (at: number): boolean => validate !== undefined || parameterAt(parameters, at).constant === true;
    const node = { ...written, args: written.args.map((it, at) => settle(isRequired(at) ? inline(it) : it, inline)) };
    problems.push(...problemsOfConstants(node, context));
    const isLogic = problems.length === 0 && isCallOf(node, 'and', 'or') && !isConstant(inline(node));
    return (isLogic && decisiveOperand({ ...node, args: node.args.map(inline).map(valueOf) })) || node;
  };
  const { plan } = followConstants(given, (expression, inline) => {
    const runs = settle(expression, inline);
    return { runs, comesTo: problems.length > 0 ? runs : valueOf(inline(runs)) };
  });
  if (problems.length > 0) throw verificationError(problems);
  return plan;
}
