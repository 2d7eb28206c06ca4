import type { ColumnId } from '../columns/index.ts';
import { verificationError } from '../common/index.ts';
import { columnsUsed } from '../evaluation/index.ts';
import { columnsOf, pipelinesOf, type Plan, type PlanNode } from '../plan/index.ts';
import { dropsAllRows, isSettled } from './settled.ts';
import { isIdleSort } from './skipped-rows.ts';

/** Whether a WHERE or a SAMPLE keeps the next LIMIT from reaching back to the SORT that these nodes follow. */
function blocksLimit(following: readonly PlanNode[]): boolean {
  let expanded = false;
  /** Columns that exist only after a join. A condition on others can be applied before it. */
  let joined: Set<ColumnId> | undefined;
  for (const node of following) {
    if (node.kind === 'limit' || node.kind === 'limit by') break;
    if (node.kind === 'where' && !isSettled(node.condition)) {
      if (expanded || columnsUsed(node.condition).some((id) => joined?.has(id))) return true;
    }
    if (node.kind === 'sample' && (expanded || joined)) return true;
    expanded ||= node.kind === 'mv_expand';
    if (node.kind === 'join') joined ??= new Set();
    if (joined) for (const { id } of columnsOf(node).makes) joined.add(id);
  }
  return false;
}

function unboundedSorts(nodes: readonly PlanNode[]): PlanNode[] {
  const lastEmptying = nodes.findLastIndex(dropsAllRows);
  return nodes.filter(
    ({ kind }, i) => kind === 'sort' && i > lastEmptying && !isIdleSort(nodes, i) && blocksLimit(nodes.slice(i + 1)),
  );
}

/** Elasticsearch can sort only to find the first N rows, and refuses a SORT for which it has no N. */
export function refuseUnboundedSorts(plan: Plan): Plan {
  const sources = new Set(pipelinesOf(plan.root).flatMap((nodes) => unboundedSorts(nodes).map(({ source }) => source)));
  if (sources.size === 0) return plan;
  throw verificationError(
    [...sources].map((source) => ({
      source,
      message: `Unbounded sort not supported yet [${source.text}] please add a limit`,
    })),
  );
}
