import type { ColumnId } from '../columns/index.ts';
import { columnsUsed, descendants, type AggregateExpression, type Expression } from '../evaluation/index.ts';
import type { Column, Step } from './plan.ts';

/** The steps, with those of a FORK's branches before it. */
export function withInnerSteps(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) =>
    step.kind === 'fork' ? [...step.branches.flatMap((branch) => branch.steps), step] : [step],
  );
}

export function stepExpressions(step: Step): Expression[] {
  const found: Expression[] = [];
  mapStepExpressions(step, (expression) => {
    found.push(expression);
    return expression;
  });
  return found;
}

/** Every expression of the steps, and all within each. */
export function nodesIn(steps: readonly Step[]): Expression[] {
  return steps.flatMap(stepExpressions).flatMap((root) => descendants(root));
}

/** `change` is told the column that an expression of EVAL is assigned to. */
export function mapStepExpressions(step: Step, change: (expression: Expression, column?: Column) => Expression): Step {
  switch (step.kind) {
    case 'eval':
      return {
        ...step,
        assignments: step.assignments.map(({ column, value }) => ({ column, value: change(value, column) })),
      };
    case 'where':
      return { ...step, condition: change(step.condition) };
    case 'sort':
      return { ...step, keys: step.keys.map((key) => ({ ...key, value: change(key.value) })) };
    case 'extract':
      return { ...step, input: change(step.input) };
    case 'fork':
      return {
        ...step,
        branches: step.branches.map((branch) => ({
          ...branch,
          steps: branch.steps.map((inner) => mapStepExpressions(inner, change)),
        })),
      };
    case 'stats':
    case 'inline stats':
      return {
        ...step,
        aggregates: step.aggregates.map(({ column, call, where }) => ({
          column,
          call: change(call) as AggregateExpression,
          where: where && change(where),
        })),
      };
    default:
      return step;
  }
}

/** The columns that a step reads without an expression. */
export function stepKeys(step: Step): Column[] {
  switch (step.kind) {
    case 'mv_expand':
      return [step.input];
    case 'fork':
      return step.branches.flatMap(({ steps, output }) => [...steps.flatMap(stepKeys), ...output]);
    case 'stats':
    case 'inline stats':
      return step.keys.map(({ input }) => input);
    case 'join':
      return step.keys.map(({ left }) => left);
    case 'enrich':
      return [step.key];
    case 'where':
      return step.score ? [step.score.input] : [];
    default:
      return [];
  }
}

export function stepInputs(step: Step): ColumnId[] {
  return [...stepKeys(step).map(({ id }) => id), ...stepExpressions(step).flatMap(columnsUsed)];
}

/** The columns that a step makes. */
export function stepOutputs(step: Step): readonly Column[] {
  switch (step.kind) {
    case 'from':
    case 'join':
    case 'enrich':
      return step.loads.map(({ column }) => column);
    case 'eval':
      return step.assignments.map(({ column }) => column);
    case 'mv_expand':
      return [step.output];
    case 'stats':
    case 'inline stats':
      return [...step.aggregates.map(({ column }) => column), ...step.keys.map(({ output }) => output)];
    case 'extract':
    case 'fork':
      return step.columns;
    case 'where':
      return step.score ? [step.score.output] : [];
    default:
      return [];
  }
}
