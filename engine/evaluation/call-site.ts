import { Page } from '../columns/index.ts';
import type { Argument, BoundCall } from '../functions/index.ts';
import type { Value } from '../types/index.ts';
import { compile } from './compile.ts';
import type { EvaluationContext } from './context.ts';
import {
  isConstant,
  isFoldable,
  nameInErrors,
  type AggregateExpression,
  type CallExpression,
  type Expression,
} from './expression.ts';
import { Warnings } from './warnings.ts';

export function evaluateConstant(expression: Expression, context: EvaluationContext): Value {
  return expression.kind === 'literal' ? expression.value : compile(expression, context)(new Page(1)).get(0);
}

function formOf(expression: Expression): Argument['form'] {
  if (expression.kind === 'column') return expression.field === undefined ? 'column' : 'field';
  return expression.kind === 'literal' ? 'literal' : 'call';
}

/** The value of a constant. A look at it raises no warning. */
function peek(expression: Expression, context: EvaluationContext): Value | undefined {
  if (!context.constants.has(expression) && isConstant(expression)) {
    context.constants.set(expression, evaluateConstant(expression, { ...context, warnings: new Warnings() }));
  }
  return context.constants.get(expression);
}

/** An expression as a function's definition sees it. */
export function describeArgument(expression: Expression, context: EvaluationContext): Argument {
  return {
    type: expression.type,
    source: expression.source,
    name: nameInErrors(expression),
    form: formOf(expression),
    foldable: isFoldable(expression),
    constant: () => peek(expression, context),
  };
}

export function boundCall(call: CallExpression | AggregateExpression, context: EvaluationContext): BoundCall {
  return {
    source: call.source,
    args: call.args.map((argument) => describeArgument(argument, context)),
    options: call.kind === 'call' ? call.options : undefined,
    type: call.type,
    dialect: context.dialect,
    now: context.now,
    locale: context.locale,
    timeZone: context.timeZone,
    budget: context.budget,
  };
}
