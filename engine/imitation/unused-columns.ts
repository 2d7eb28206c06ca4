import type { ColumnId } from '../columns/index.ts';
import { columnsUsed } from '../evaluation/index.ts';
import { neededFrom, withInputs, type Column, type Plan, type PlanNode } from '../plan/index.ts';
import { noRows } from './settled.ts';

/** Nothing, if the node makes no column that is needed and leaves the rows as they are. */
function withoutUnused(node: PlanNode, needed: ReadonlySet<ColumnId>): PlanNode | undefined {
  const isNeeded = ({ column }: { column: Column }): boolean => needed.has(column.id);
  switch (node.kind) {
    case 'from':
      return { ...node, loads: node.loads.filter(isNeeded) };
    case 'join': {
      const used = neededFrom(node, 0, needed);
      return { ...node, loads: node.loads.filter(({ column }) => used.has(column.id)) };
    }
    case 'enrich':
      return { ...node, loads: node.loads.filter(isNeeded) };
    case 'series':
      return { ...node, aggregates: node.aggregates.filter(isNeeded) };
    case 'fuse':
      return { ...node, merged: node.merged.filter(({ output }) => needed.has(output.id)) };
    case 'in subquery':
      return isNeeded(node) ? node : undefined;
    case 'inline stats': {
      const assignments = node.assignments.filter(isNeeded);
      const used = new Set(assignments.flatMap(({ value }) => columnsUsed(value)));
      const aggregates = node.aggregates.filter(({ column }) => used.has(column.id));
      return assignments.length > 0 ? { ...node, assignments, aggregates } : undefined;
    }
    case 'union': {
      const isWanted = (_: Column, index: number): boolean => needed.has(node.columns[index].id);
      const outputs = node.outputs.map((output) => output.filter(isWanted));
      return { ...node, outputs, columns: node.columns.filter(isWanted) };
    }
    case 'stats': {
      const aggregates = node.aggregates.filter(isNeeded);
      const needsRows = node.keys.length + aggregates.length > 0;
      return { ...node, aggregates, inputs: needsRows ? node.inputs : node.inputs.map(noRows) };
    }
    case 'extract':
      return node.columns.some(({ id }) => needed.has(id)) ? node : undefined;
    case 'eval': {
      const used = new Set(needed);
      const assignments = node.assignments.toReversed().filter(({ column, value }) => {
        if (used.has(column.id)) for (const id of columnsUsed(value)) used.add(id);
        return used.has(column.id);
      });
      return assignments.length > 0 ? { ...node, assignments: assignments.reverse() } : undefined;
    }
    case 'one row':
    case 'no rows':
    case 'where':
    case 'sort':
    case 'limit':
    case 'limit by':
    case 'series info':
    case 'mmr':
    case 'sample':
    case 'mv_expand':
    case 'unanalysed':
      return node;
  }
}

function pruned(node: PlanNode, needed: ReadonlySet<ColumnId>): PlanNode {
  const kept = withoutUnused(node, needed);
  if (!kept) return pruned(node.inputs[0], needed);
  return withInputs(
    kept,
    kept.inputs.map((input, at) => pruned(input, neededFrom(kept, at, needed))),
  );
}

/** What the answer does not depend on is neither loaded nor warned about. */
export function dropUnusedColumns({ root, output }: Plan): Plan {
  return { root: pruned(root, new Set(output.map(({ id }) => id))), output };
}
