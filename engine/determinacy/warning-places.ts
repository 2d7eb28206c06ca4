// Which warnings must appear. The rule: a warning is required only if every plan that Elasticsearch may choose
// evaluates its expression on the same values, and reports it at the same place. So the expression must stand after
// the last node that may drop rows, its inputs must be determined, and it must be none that the planner merges, moves
// or settles. At every other place a warning is optional.
import type { ColumnId } from '../columns/index.ts';
import { NO_SOURCE, placeOf, type WarningDeterminacy } from '../common/index.ts';
import {
  argumentsOf,
  columnsUsed,
  descendants,
  isCallOf,
  isConstant,
  type Expression,
  type Warnings,
} from '../evaluation/index.ts';
import {
  allExpressionsIn,
  expressionsIn,
  pipelineOf,
  pipelinesOf,
  walk,
  type Aggregate,
  type NodeId,
  type Plan,
  type PlanNode,
} from '../plan/index.ts';
import type { Certainties } from './certainties.ts';

/** A plan, and what is known of a run of it. */
export interface PlanRun {
  readonly plan: Plan;
  /** The plan as the planner left it. */
  readonly ran: Plan;
  readonly certainties: Certainties;
  /** The nodes that dropped a row, or may have. */
  readonly dropped: ReadonlySet<NodeId>;
}

function placesIn(nodes: readonly PlanNode[]): string[] {
  return allExpressionsIn(nodes).map(({ source }) => placeOf(source));
}

/** A warning may quote the value that it is about, and an aggregate may fail in one order of its rows alone. */
function placesOfUnsureValues(nodes: readonly PlanNode[], certainties: Certainties): string[] {
  const isUnsure = (node: Expression): boolean => {
    const certainty = certainties.ofExpression(node);
    return certainty.needsTrial || certainties.evidence.whyUnsteady(certainty) !== undefined;
  };
  return allExpressionsIn(nodes)
    .filter((node) => node.kind === 'aggregate' || isUnsure(node))
    .map(({ source }) => placeOf(source));
}

/** Conditions on one column that AND or OR joins may be merged into one, which warns at another place. */
function placesOfMergeable(nodes: readonly PlanNode[]): string[] {
  const repeatsColumn = (node: Expression): boolean => new Set(columnsUsed(node)).size < columnsUsed(node).length;
  const outermost = (node: Expression): Expression[] =>
    isCallOf(node, 'and', 'or') ? [node] : argumentsOf(node).flatMap(outermost);
  const joined = nodes.flatMap(expressionsIn).flatMap(outermost).filter(repeatsColumn);
  return joined.flatMap((node) => descendants(node)).map(({ source }) => placeOf(source));
}

/** The parts of an expression that the planner moves or drops, once it has seen which of them are constants. */
function movableParts(node: Expression): readonly Expression[] {
  const args = argumentsOf(node);
  const startsWithConstant = args.at(0)?.kind === 'literal';
  // The average of a constant needs no weights, and the list of IN is split into constants and others.
  if (node.kind === 'aggregate' && startsWithConstant) return args.slice(1);
  if (isCallOf(node, 'in') && startsWithConstant) return [node];
  return isCallOf(node, 'case', 'coalesce') ? args.filter(({ kind }) => kind === 'literal') : [];
}

function placesOfMoved(nodes: readonly PlanNode[], ran: readonly PlanNode[]): string[] {
  const sources = new Set(
    allExpressionsIn(ran)
      .flatMap(movableParts)
      .map(({ source }) => source),
  );
  // A written null settles a call, with or without a look at its other arguments.
  const isSettled = (node: Expression): boolean =>
    isConstant(node) && argumentsOf(node).some(({ type }) => type === 'null');
  // A union type is converted as its field is loaded, once for all its uses.
  const moved = allExpressionsIn(nodes).filter(
    (node) => node.kind === 'union' || sources.has(node.source) || isSettled(node),
  );
  return withOrigins(moved, nodes).map(({ source }) => placeOf(source));
}

/** All within the expressions, and within those that their columns are computed by. */
function withOrigins(roots: readonly Expression[], nodes: readonly PlanNode[]): Expression[] {
  const origins = new Map<ColumnId, Expression>();
  for (const node of nodes) {
    if (node.kind === 'eval') for (const { column, value } of node.assignments) origins.set(column.id, value);
    if ('aggregates' in node) for (const { column, call } of node.aggregates) origins.set(column.id, call);
  }
  const found = new Set(roots);
  for (const node of found) {
    const origin = node.kind === 'column' ? origins.get(node.id) : undefined;
    for (const part of origin ? [origin] : argumentsOf(node)) found.add(part);
  }
  return [...found];
}

/** Between a SORT and a LIMIT that cuts, a column may be computed for the rows that are cut too. */
function placesBeforeCut(nodes: readonly PlanNode[], dropped: ReadonlySet<NodeId>): string[] {
  return nodes.flatMap((node, at) => {
    if (node.kind !== 'sort') return [];
    const cut = nodes.findIndex(({ kind }, later) => later > at && kind === 'limit');
    const isCut = cut >= 0 && [node, nodes[cut]].some(({ id }) => dropped.has(id));
    return isCut ? placesIn(nodes.slice(at, cut)) : [];
  });
}

/**
 * The nodes that every plan runs on the same rows. A filter, also an aggregate's, may be pushed to Lucene or ahead of
 * earlier commands, and a LIMIT stops those before it sooner or later.
 */
function steadyNodes({ ran, dropped }: PlanRun): readonly PlanNode[] {
  const nodes = pipelineOf(ran.root);
  const isFromIndex = nodes[0].kind !== 'one row';
  const mayDrop = (node: PlanNode): boolean =>
    dropped.has(node.id) ||
    node.kind === 'sample' ||
    (isFromIndex && node.kind === 'where') ||
    ('aggregates' in node && node.aggregates.some(({ where }) => where)) ||
    (node.kind === 'stats' && node.keys.length === 0 && node.aggregates.every(needsNoRows));
  return nodes.slice(nodes.findLastIndex(mayDrop) + 1);
}

function needsNoRows({ call }: Aggregate): boolean {
  return call.definition.name !== 'count' && call.args.at(0)?.kind === 'literal';
}

/** The places (`line:column`) at which all plans warn alike, if all run the last node on the same rows. */
export function steadyPlaces(run: PlanRun): Set<string> {
  const all = walk(run.plan.root);
  const nodes = allExpressionsIn(steadyNodes(run));
  const steady = new Set(nodes.map(({ source }) => placeOf(source)));
  // A constant is folded into one literal, and warns at the places within it.
  const spanOf = ({ source }: Expression): string => `${placeOf(source)} ${source.text.length}`;
  const computed = new Set(nodes.filter(({ kind }) => kind !== 'column').map(spanOf));
  for (const root of all.flatMap(expressionsIn)) {
    if (computed.has(spanOf(root))) for (const { source } of descendants(root)) steady.add(placeOf(source));
  }
  const doubtful = [
    ...placesOfUnsureValues(all, run.certainties),
    ...placesOfMergeable(all),
    ...placesOfMoved(all, walk(run.ran.root)),
  ];
  for (const place of doubtful) steady.delete(place);
  return steady;
}

/** Unless `areRowsFixed`, another server may run even the last node on other rows. */
export function warningDeterminacy(run: PlanRun, warnings: Warnings, areRowsFixed: boolean): WarningDeterminacy {
  const steady = areRowsFixed ? steadyPlaces(run) : new Set();
  for (const place of warnings.doubtful) steady.delete(place);
  const all = walk(run.plan.root);
  const lookups = all
    .filter(({ kind }) => ['join', 'enrich', 'in subquery', 'extract'].includes(kind))
    .map(({ source }) => placeOf(source));
  const unsteady = [...placesIn(all), ...lookups].filter((place) => !steady.has(place));
  const isRequired = (text: string, place: string | undefined): boolean =>
    place === undefined ||
    (steady.has(place) && (!warnings.overflowed.has(place) || text.includes(': evaluation of [')));
  return {
    required: [...warnings.texts].filter(([text, place]) => isRequired(text, place)).map(([text]) => text),
    // An expression that the optimiser rebuilt has no place.
    optionalAt: [
      ...new Set([
        ...unsteady,
        ...pipelinesOf(run.plan.root).flatMap((nodes) => placesBeforeCut(nodes, run.dropped)),
        ...warnings.overflowed,
        ...(unsteady.length > 0 ? [placeOf(NO_SOURCE)] : []),
      ]),
    ],
  };
}
