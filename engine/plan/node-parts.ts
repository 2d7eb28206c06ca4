// What each kind of node computes, reads and makes.
import type { ColumnId } from '../columns/index.ts';
import {
  columnsUsed,
  descendants,
  type AggregateExpression,
  type CallExpression,
  type Expression,
} from '../evaluation/index.ts';
import type { Aggregate, Assignment, Column, NodeKind, PlanNode } from './plan.ts';

/** `change` is told the column that an expression of EVAL is assigned to. */
export function mapExpressions(
  node: PlanNode,
  change: (expression: Expression, column?: Column) => Expression,
): PlanNode {
  const assigned = (all: readonly Assignment[]): Assignment[] =>
    all.map(({ column, value }) => ({ column, value: change(value, column) }));
  const aggregated = (all: readonly Aggregate[]): Aggregate[] =>
    all.map(({ column, call, where }) => ({
      column,
      call: change(call) as AggregateExpression,
      where: where && change(where),
    }));
  const each = (all: readonly Expression[]): Expression[] => all.map((expression) => change(expression));
  switch (node.kind) {
    case 'eval':
      return { ...node, assignments: assigned(node.assignments) };
    case 'where':
      return { ...node, condition: change(node.condition) };
    case 'sort':
      return { ...node, keys: node.keys.map((key) => ({ ...key, value: change(key.value) })) };
    case 'extract':
      return { ...node, input: change(node.input) };
    case 'stats':
      return { ...node, aggregates: aggregated(node.aggregates) };
    case 'series':
      return {
        ...node,
        aggregates: aggregated(node.aggregates),
        bucket: node.bucket && { ...node.bucket, call: change(node.bucket.call) as CallExpression },
      };
    case 'inline stats':
      return { ...node, aggregates: aggregated(node.aggregates), assignments: assigned(node.assignments) };
    case 'limit by':
      return { ...node, keys: each(node.keys) };
    case 'in subquery':
      return { ...node, subject: change(node.subject) };
    case 'join':
      return { ...node, comparisons: each(node.comparisons), filters: each(node.filters) };
    case 'from':
    case 'one row':
    case 'no rows':
    case 'union':
    case 'limit':
    case 'sample':
    case 'mv_expand':
    case 'series info':
    case 'fuse':
    case 'mmr':
    case 'enrich':
    case 'unanalysed':
      return node;
  }
}

/** The outermost expressions of a node. */
export function expressionsIn(node: PlanNode): Expression[] {
  const found: Expression[] = [];
  mapExpressions(node, (expression) => {
    found.push(expression);
    return expression;
  });
  return found;
}

/** Every expression of the nodes, and all within each. */
export function allExpressionsIn(nodes: readonly PlanNode[]): Expression[] {
  const found: Expression[] = [];
  for (const node of nodes) for (const root of expressionsIn(node)) descendants(root, found);
  return found;
}

/** The columns that a node reads without an expression, and those that it makes. */
export function columnsOf(node: PlanNode): { readonly reads: readonly Column[]; readonly makes: readonly Column[] } {
  const made = (parts: readonly { column: Column }[]): Column[] => parts.map(({ column }) => column);
  switch (node.kind) {
    case 'from':
      return { reads: [], makes: made(node.loads) };
    case 'union':
      return { reads: node.outputs.flat(), makes: node.columns };
    case 'eval':
      return { reads: [], makes: made(node.assignments) };
    case 'where':
      return node.score ? { reads: [node.score.input], makes: [node.score.output] } : { reads: [], makes: [] };
    case 'mv_expand':
      return { reads: [node.input], makes: [node.output] };
    case 'stats':
    case 'inline stats':
      return {
        reads: node.keys.map(({ input }) => input),
        makes:
          node.kind === 'stats'
            ? [...made(node.aggregates), ...node.keys.map(({ output }) => output)]
            : made(node.assignments),
      };
    case 'in subquery':
      return { reads: [], makes: [node.column] };
    case 'fuse':
      return {
        reads: [node.group, ...node.keys, ...[node.score, ...node.merged].map(({ input }) => input)],
        makes: [node.score, ...node.merged].map(({ output }) => output),
      };
    case 'series':
      return { reads: [node.dimensions, node.timestamp, ...node.carried], makes: made(node.aggregates) };
    case 'series info':
      return { reads: [node.dimensions, node.index, ...node.metrics], makes: node.columns };
    case 'mmr':
      return { reads: [node.field], makes: [] };
    case 'extract':
      return { reads: [], makes: node.columns };
    case 'join':
      return { reads: node.keys.map(({ left }) => left), makes: made(node.loads) };
    case 'enrich':
      return { reads: node.key ? [node.key] : [], makes: made(node.loads) };
    case 'one row':
    case 'no rows':
    case 'sort':
    case 'limit':
    case 'limit by':
    case 'sample':
    case 'unanalysed':
      return { reads: [], makes: [] };
  }
}

/** The columns that a node's input at a position must have, if `after` are needed after the node. */
export function neededFrom(node: PlanNode, input: number, after: ReadonlySet<ColumnId>): Set<ColumnId> {
  if (node.kind === 'union') return new Set(node.outputs[input].map(({ id }) => id));
  if (node.kind === 'in subquery' && input === 1) return new Set([node.list.id]);
  const needed = new Set(after);
  for (const { id } of columnsOf(node).reads) needed.add(id);
  for (const expression of expressionsIn(node)) for (const id of columnsUsed(expression)) needed.add(id);
  return needed;
}

/** What a node does to rows: one for each in their order, fewer, more, the same in another order, or other rows. */
export const EFFECT_ON_ROWS: Readonly<Record<NodeKind, 'keeps' | 'drops' | 'adds' | 'orders' | 'replaces'>> = {
  from: 'replaces',
  'one row': 'replaces',
  'no rows': 'replaces',
  union: 'replaces',
  eval: 'keeps',
  where: 'drops',
  sort: 'orders',
  limit: 'drops',
  'limit by': 'drops',
  sample: 'drops',
  mmr: 'drops',
  fuse: 'replaces',
  series: 'replaces',
  'series info': 'replaces',
  'in subquery': 'keeps',
  mv_expand: 'adds',
  stats: 'replaces',
  // It gives its rows only once it has seen them all.
  'inline stats': 'orders',
  extract: 'keeps',
  join: 'adds',
  enrich: 'keeps',
  unanalysed: 'replaces',
};

export function keepsRows({ kind }: PlanNode): boolean {
  return EFFECT_ON_ROWS[kind] === 'keeps';
}
