import { Block, BlockBuilder, BYTES_PER_SLOT, constantBlock, Page } from '../columns/index.ts';
import { Lease, placeOf, type Source } from '../common/index.ts';
import { parameterAt, type Argument, type BlockInput, type BoundCall, type Kernel } from '../functions/index.ts';
import { matchPage } from '../patterns/index.ts';
import { isList } from '../types/index.ts';
import { searchValues, type FullTextCall } from '../search/index.ts';
import type { Value } from '../types/index.ts';
import { applyKernel, type Application, type OnFailure } from './apply-kernel.ts';
import type { EvaluationContext } from './context.ts';
import {
  columnsUsed,
  isConstant,
  isFoldable,
  nameInErrors,
  type AggregateExpression,
  type CallExpression,
  type Expression,
  type LiteralExpression,
  type UnionExpression,
} from './expression.ts';
import { forgiving } from './forgiving.ts';
import { nudgeBlock } from './nudge.ts';
import { shortcutsFor } from './shortcuts.ts';
import { Warnings } from './warnings.ts';

export type Evaluator = (page: Page) => Block;

/** Chooses the code for an expression, once for each query. Its result counts as held until it gives the next. */
export function compile(expression: Expression, context: EvaluationContext): Evaluator {
  const result = new Lease(context.budget);
  const evaluate = compileInto(result, expression, context);
  return (page) => {
    result.release();
    return evaluate(page);
  };
}

/** What the expression makes is added to the lease. */
function compileInto(lease: Lease, expression: Expression, context: EvaluationContext): Evaluator {
  switch (expression.kind) {
    case 'literal':
      return compileLiteral(expression, context);
    case 'column':
      return (page) => page.block(expression.id);
    case 'call': {
      const inputs = new Lease(context.budget);
      const evaluate = withNudge(expression, compileCall(expression, inputs, context), context);
      return (page) => {
        const block = evaluate(page);
        inputs.release();
        lease.hold(block.bytes);
        context.budget.checkTime();
        return block;
      };
    }
    case 'union':
      return compileUnion(expression, context);
    case 'search':
      if (expression.call && expression.searchesValues)
        return compileSearch(expression.call, expression.args[0], context);
      if (expression.call && context.search) return context.search(expression.call);
      throw new Error('A full-text function has no documents to run on');
    case 'aggregate':
    case 'unresolved':
      throw new Error(`[${expression.source.text}] cannot be evaluated on its own`);
  }
}

function compileSearch(call: FullTextCall, subject: Expression, context: EvaluationContext): Evaluator {
  const evaluate = compile(subject, context);
  return (page) => {
    const matched = searchValues(evaluate(page), subject.type, call, context);
    return new Block('boxed', page.length, Array.from(matched, Boolean));
  };
}

function compileLiteral({ type, value }: LiteralExpression, { budget }: EvaluationContext): Evaluator {
  let block: Block | undefined;
  return ({ length }) => {
    if (!block || block.length < length) {
      // Each row has its own copy of a list.
      if (isList(value)) budget.hold(BYTES_PER_SLOT * value.length * (length - (block?.length ?? 0)));
      block = constantBlock(type, value, length);
    }
    return block.slice(0, length);
  };
}

/** Whether an argument that is null in all rows settles the result. */
export function isAlwaysNull(call: CallExpression): boolean {
  return !call.definition.seesNulls && call.args.some(isNull);
}

function isNull(node: Expression): boolean {
  if (node.type === 'null') return !node.isUntyped;
  if (node.kind === 'literal') return node.value === null;
  return node.kind === 'call' && isAlwaysNull(node);
}

export function warnAt(source: Source, context: EvaluationContext): BlockInput['warn'] {
  return (javaClass, message, at) =>
    context.warnings.addFailure(at?.source ?? source, javaClass, message, at?.treatedAs);
}

/**
 * A function is not shown a constant that failed and so is null: it takes it for a column. If it needs a constant
 * there, it has no kernel.
 */
function kernelOf(call: CallExpression, context: EvaluationContext): Kernel | undefined {
  const { definition } = call;
  const bound = boundCall(call, context);
  const isHidden = (argument: Argument): boolean => !definition.seesNulls && argument.constant() === null;
  if (bound.args.some((argument, i) => parameterAt(definition.parameters, i).constant && isHidden(argument)))
    return undefined;
  const args = bound.args.map((argument) =>
    isHidden(argument) ? { ...argument, constant: () => undefined } : argument,
  );
  return definition.bind({ ...bound, args });
}

function compileCall(call: CallExpression, lease: Lease, context: EvaluationContext): Evaluator {
  if (isAlwaysNull(call)) return (page) => Block.ofNulls(page.length);
  const args = call.args.map((argument) => compileInto(lease, argument, context));
  const kernel = forgiving(context, kernelOf, undefined)(call, context);
  if (!kernel) {
    return (page) => {
      // For their warnings.
      for (const argument of args) argument(page);
      return Block.ofNulls(page.length);
    };
  }
  const warn = warnAt(call.source, context);
  const onFailure: OnFailure = ({ javaClass, message }) => warn(javaClass, message);

  switch (kernel.shape) {
    case 'row':
    case 'each': {
      const run = forgiving(context, kernel.run as (...args: never[]) => Value, null);
      const application: Application = {
        kernel: { ...kernel, run },
        type: call.type,
        onFailure,
        budget: context.budget,
      };
      const shortcut = shortcutsFor(application);
      return (page) => {
        const inputs = args.map((argument) => argument(page));
        if (hasNullBesideMultivalue(inputs)) context.warnings.doubtful.add(placeOf(call.source));
        const apply = (): Block => shortcut(inputs, page.length) ?? applyKernel(application, inputs, page.length);
        return kernel.shape === 'row' && kernel.backtracks ? matchPage(context.budget, page.length, apply) : apply();
      };
    }
    case 'block': {
      const used: (ReadonlySet<number> | undefined)[] = [];
      const narrow = (page: Page, index: number, rows: Int32Array): Page =>
        page.only((used[index] ??= new Set(columnsUsed(call.args[index])))).take(rows);
      return (page) =>
        kernel.run({
          length: page.length,
          evaluate: (index, rows) => args[index](rows ? narrow(page, index, rows) : page),
          warn,
        });
    }
  }
}

function hasNullBesideMultivalue(inputs: readonly Block[]): boolean {
  for (const { offsets, length } of inputs.length > 1 ? inputs : []) {
    for (let row = 0; offsets && row < length; row++) {
      if (offsets[row + 1] - offsets[row] > 1 && inputs.some((input) => input.count(row) === 0)) return true;
    }
  }
  return false;
}

function compileUnion(union: UnionExpression, context: EvaluationContext): Evaluator {
  const branches = union.args.map((branch) => compile(branch, context));
  return (page) => {
    const blocks = branches.map((branch) => branch(page));
    const builder = new BlockBuilder(union.type, page.length);
    for (let row = 0; row < page.length; row++) {
      builder.add(blocks.find((block) => block.count(row) > 0)?.get(row) ?? null);
    }
    return builder.build();
  };
}

function withNudge(call: CallExpression, evaluate: Evaluator, { nudge }: EvaluationContext): Evaluator {
  if (!nudge || call.definition.precision !== 'float') return evaluate;
  // Each call moves by its own amount, so that two results that are equal by luck come apart.
  const units = 2 + (call.source.offset % 7);
  return (page) => nudgeBlock(evaluate(page), nudge, () => units);
}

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
