// Rows that Elasticsearch does not compute, and that therefore raise no warning and no error.
import type { Expression } from '../evaluation/index.ts';
import {
  keepsRows,
  pipelinesOf,
  rewrite,
  upstreamOf,
  withUpstream,
  type Aggregate,
  type NodeId,
  type Plan,
  type PlanNode,
} from '../plan/index.ts';
import { dropsAllRows, isNeverTrue, noRows } from './settled.ts';

/** The input of an aggregate that no row can reach is not computed. */
function withoutInput(aggregate: Aggregate): Aggregate {
  const { call } = aggregate;
  const args = call.args.map((argument, index): Expression => {
    const { type, source } = argument;
    return index < (call.definition.inputs ?? 1) ? { kind: 'literal', type, source, value: null } : argument;
  });
  return { ...aggregate, call: { ...call, args } };
}

/** Leaves out all before and after a filter that is never true. A STATS without BY gives a row all the same. */
export function skipUnreachable(plan: Plan): Plan {
  const root = rewrite(plan.root, (node) => {
    if (node.kind === 'where' && dropsAllRows(node)) return noRows(node);
    const isEmpty = upstreamOf(node)?.kind === 'no rows';
    if (isEmpty && (node.kind !== 'stats' || node.keys.length > 0)) return node.inputs[0];
    if (node.kind !== 'stats') return node;
    const isIdle = ({ where }: Aggregate): boolean => isEmpty || (where !== undefined && isNeverTrue(where));
    return { ...node, aggregates: node.aggregates.map((it) => (isIdle(it) ? withoutInput(it) : it)) };
  });
  return { ...plan, root };
}

/** Columns are computed only for the rows that the next LIMIT keeps. Nothing before a LIMIT 0 is. */
export function moveLimitsEarlier(plan: Plan): Plan {
  const root = rewrite(plan.root, (node) => {
    if (node.kind !== 'limit') return node;
    const passed: PlanNode[] = [];
    let [upstream] = node.inputs;
    for (; keepsRows(upstream); [upstream] = upstream.inputs) passed.push(upstream);
    const moved = dropsAllRows(node) ? noRows(node) : withUpstream(node, upstream);
    return passed.reduceRight((input, later) => withUpstream(later, input), moved);
  });
  return { ...plan, root };
}

/** A SORT is idle if another SORT or a STATS comes before any LIMIT. */
export function isIdleSort(pipeline: readonly PlanNode[], at: number): boolean {
  if (pipeline[at].kind !== 'sort') return false;
  const next = pipeline.find(
    ({ kind }, later) => later > at && ['sort', 'stats', 'limit', 'limit by', 'fuse', 'mmr'].includes(kind),
  );
  return next?.kind === 'sort' || next?.kind === 'stats';
}

/** The keys of an idle SORT are not computed. */
export function dropIdleSorts(plan: Plan): Plan {
  // The branches of a FORK share the nodes before it, and one of them may need what another does not.
  const isIdle = new Map<NodeId, boolean>();
  for (const pipeline of pipelinesOf(plan.root)) {
    pipeline.forEach(({ id }, at) => isIdle.set(id, (isIdle.get(id) ?? true) && isIdleSort(pipeline, at)));
  }
  return { ...plan, root: rewrite(plan.root, (node) => (isIdle.get(node.id) ? node.inputs[0] : node)) };
}
