import type { ColumnId } from '../columns/index.ts';
import { columnsUsed } from '../evaluation/index.ts';
import type { Column, Plan, Step } from './plan.ts';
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
    case 'stats':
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
  return (
    steps.slice(index + 1).find(({ kind }) => kind === 'sort' || kind === 'stats' || kind === 'limit')?.kind !== 'limit'
  );
}

/** Leaves out what the answer does not depend on. As in Elasticsearch, that is neither loaded nor warned about. */
export function prune({ steps, output }: Plan): PrunedStep[] {
  const pruned: PrunedStep[] = [];
  let needed = new Set(output.map(({ id }) => id));
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = isIdleSort(steps, index) ? undefined : withoutUnused(steps[index], needed);
    if (!step) continue;
    pruned.push({ step, needed });
    needed = new Set([...needed, ...stepInputs(step)]);
  }
  return pruned.reverse();
}
