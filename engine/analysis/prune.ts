import type { ColumnId } from '../columns/index.ts';
import { columnsUsed, type Expression, type LiteralExpression } from '../evaluation/index.ts';
import { isList } from '../types/index.ts';
import type { Aggregate, Column, Plan, Step } from './plan.ts';
import { stepInputs } from './step-parts.ts';

/** A step, and the columns that are still needed after it. */
export interface PrunedStep {
  readonly step: Step;
  readonly needed: ReadonlySet<ColumnId>;
}

function withoutUnused(step: Step, needed: ReadonlySet<ColumnId>): Step | undefined {
  const isNeeded = ({ column }: { column: Column }): boolean => needed.has(column.id);
  switch (step.kind) {
    case 'from':
      return { ...step, loads: step.loads.filter(isNeeded) };
    case 'join':
    case 'enrich':
      return { ...step, loads: step.loads.filter(isNeeded) };
    case 'fork': {
      const isWanted = (_: Column, index: number): boolean => needed.has(step.columns[index].id);
      const branches = step.branches.map((branch) => ({ ...branch, output: branch.output.filter(isWanted) }));
      return { ...step, branches, columns: step.columns.filter(isWanted) };
    }
    case 'stats':
    case 'inline stats':
      return { ...step, aggregates: step.aggregates.filter(isNeeded) };
    case 'extract':
      return step.columns.some(({ id }) => needed.has(id)) ? step : undefined;
    case 'eval': {
      const used = new Set(needed);
      const assignments = step.assignments.toReversed().filter(({ column, value }) => {
        if (used.has(column.id)) for (const id of columnsUsed(value)) used.add(id);
        return used.has(column.id);
      });
      return assignments.length > 0 ? { ...step, assignments: assignments.reverse() } : undefined;
    }
    default:
      return step;
  }
}

/** A SORT is idle if another SORT or a STATS comes before any LIMIT. */
export function isIdleSort(steps: readonly Step[], index: number): boolean {
  if (steps[index].kind !== 'sort') return false;
  return ['sort', 'stats'].includes(
    steps.slice(index + 1).find(({ kind }) => ['sort', 'stats', 'limit', 'fork'].includes(kind))?.kind ?? '',
  );
}

/** Whether a step gives one row for each that it takes, in their order. */
export function keepsRows({ kind }: Step): boolean {
  return kind === 'eval' || kind === 'extract' || kind === 'enrich';
}

/** Whether the planner knows the outcome of a condition. It leaves a multivalue to be evaluated. */
export function isSettled(condition: Expression): condition is LiteralExpression {
  return condition.kind === 'literal' && !isList(condition.value);
}

export function isNeverTrue(condition: Expression): boolean {
  return isSettled(condition) && condition.value !== true;
}

/** Whether a step gives no rows, whatever comes before it. */
export function dropsAllRows(step: Step): boolean {
  if (step.kind === 'where') return isNeverTrue(step.condition);
  return step.kind === 'limit' && step.count === 0;
}

/** Columns are computed only for the rows that the next LIMIT keeps. */
function withEarlyLimits(steps: readonly Step[]): Step[] {
  const moved: Step[] = [];
  for (const step of steps) {
    const place = step.kind === 'limit' ? moved.findLastIndex((earlier) => !keepsRows(earlier)) + 1 : moved.length;
    moved.splice(place, 0, step);
  }
  return moved;
}

/** An aggregate that no row can reach is not asked whether it takes its input. */
function withoutInput(aggregate: Aggregate): Aggregate {
  const { call } = aggregate;
  const args = call.args.map((argument, index): Expression => {
    const { type, source } = argument;
    return index < (call.definition.inputs ?? 1) ? { kind: 'literal', type, source, value: null } : argument;
  });
  return { ...aggregate, call: { ...call, args } };
}

/** Leaves out the steps after a filter that is never true, but not those after LIMIT 0. A STATS without BY gives a row all the same. */
function reachable(steps: readonly Step[]): Step[] {
  let isEmpty = false;
  return steps.flatMap((step): Step[] => {
    const wasEmpty = isEmpty;
    if (wasEmpty && step.kind !== 'fork' && (step.kind !== 'stats' || step.keys.length > 0)) return [];
    isEmpty = step.kind === 'where' && dropsAllRows(step);
    if (step.kind !== 'stats') return [step];
    const isIdle = ({ where }: Aggregate): boolean => wasEmpty || (where !== undefined && isNeverTrue(where));
    return [{ ...step, aggregates: step.aggregates.map((it) => (isIdle(it) ? withoutInput(it) : it)) }];
  });
}

/** Leaves out what the answer does not depend on. As in Elasticsearch, that is neither loaded nor warned about. */
export function prune(plan: Plan): PrunedStep[] {
  const steps = withEarlyLimits(reachable(plan.steps));
  const pruned: PrunedStep[] = [];
  let needed = new Set(plan.output.map(({ id }) => id));
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = isIdleSort(steps, index) ? undefined : withoutUnused(steps[index], needed);
    if (!step) continue;
    pruned.push({ step, needed });
    if (dropsAllRows(step) || (step.kind === 'stats' && step.keys.length + step.aggregates.length === 0)) break;
    needed = new Set([...needed, ...stepInputs(step)]);
  }
  return pruned.reverse();
}
