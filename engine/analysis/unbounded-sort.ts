import type { ColumnId } from '../columns/index.ts';
import { verificationError } from '../common/index.ts';
import { columnsUsed } from '../evaluation/index.ts';
import type { Plan, Step } from './plan.ts';
import { dropsAllRows, isIdleSort, isSettled } from './prune.ts';
import { stepOutputs } from './step-parts.ts';

/** Whether a WHERE or a SAMPLE keeps the next LIMIT from reaching back to the SORT that these steps follow. */
function blocksLimit(following: readonly Step[]): boolean {
  let expanded = false;
  /** Columns that exist only after a join. A condition on others can be applied before it. */
  let joined: Set<ColumnId> | undefined;
  for (const step of following) {
    if (step.kind === 'limit') break;
    if (step.kind === 'where' && !isSettled(step.condition)) {
      if (expanded || columnsUsed(step.condition).some((id) => joined?.has(id))) return true;
    }
    if (step.kind === 'sample' && (expanded || joined)) return true;
    expanded ||= step.kind === 'mv_expand';
    if (step.kind === 'join') joined ??= new Set();
    for (const { id } of stepOutputs(step)) joined?.add(id);
  }
  return false;
}

/** Elasticsearch can sort only to find the first N rows, and refuses a SORT for which it has no N. */
export function refuseUnboundedSorts({ steps }: Plan): void {
  const lastEmptying = steps.findLastIndex(dropsAllRows);
  const problems = steps
    .filter(
      (step, i) => step.kind === 'sort' && i > lastEmptying && !isIdleSort(steps, i) && blocksLimit(steps.slice(i + 1)),
    )
    .map(({ source }) => ({ source, message: `Unbounded sort not supported yet [${source.text}] please add a limit` }));
  if (problems.length > 0) throw verificationError(problems);
}
