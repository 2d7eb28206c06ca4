import { nodesIn, stepExpressions, type Aggregate, type Plan, type Step } from '../../analysis/index.ts';
import type { ColumnId } from '../../columns/index.ts';
import { NO_SOURCE, placeOf, type WarningDeterminacy } from '../../common/index.ts';
import {
  argumentsOf,
  columnsUsed,
  descendants,
  isCallOf,
  isConstant,
  type Expression,
  type Warnings,
} from '../../evaluation/index.ts';
import type { Execution } from '../execute.ts';
import { isLoose, type Certainties } from './certainties.ts';
import type { Tracker } from './tracker.ts';

function placesIn(steps: readonly Step[]): string[] {
  return nodesIn(steps).map(({ source }) => placeOf(source));
}

/** A warning may quote the value that it is about, and an aggregate may fail in one order of its rows alone. */
function placesOfUnsureValues({ steps }: Plan, certainties: Certainties): string[] {
  return nodesIn(steps)
    .filter(
      (node) =>
        node.kind === 'aggregate' ||
        isLoose(certainties.ofExpression(node)) ||
        certainties.ofExpression(node).needsTrial,
    )
    .map(({ source }) => placeOf(source));
}

/** Conditions on one column that AND or OR joins may be merged into one, which warns at another place. */
function placesOfMergeable({ steps }: Plan): string[] {
  const repeatsColumn = (node: Expression): boolean => new Set(columnsUsed(node)).size < columnsUsed(node).length;
  const outermost = (node: Expression): Expression[] =>
    isCallOf(node, 'and', 'or') ? [node] : argumentsOf(node).flatMap(outermost);
  const joined = steps.flatMap(stepExpressions).flatMap(outermost).filter(repeatsColumn);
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

function placesOfMoved({ steps }: Plan, ran: readonly Step[]): string[] {
  const sources = new Set(
    nodesIn(ran)
      .flatMap(movableParts)
      .map(({ source }) => source),
  );
  // A written null settles a call, with or without a look at its other arguments.
  const isSettled = (node: Expression): boolean =>
    isConstant(node) && argumentsOf(node).some(({ type }) => type === 'null');
  // A union type is converted as its field is loaded, once for all its uses.
  const moved = nodesIn(steps).filter((node) => node.kind === 'union' || sources.has(node.source) || isSettled(node));
  return withOrigins(moved, steps).map(({ source }) => placeOf(source));
}

/** All within the expressions, and within those that their columns are computed by. */
function withOrigins(roots: readonly Expression[], steps: readonly Step[]): Expression[] {
  const origins = new Map<ColumnId, Expression>();
  for (const step of steps) {
    if (step.kind === 'eval') for (const { column, value } of step.assignments) origins.set(column.id, value);
    if ('aggregates' in step) for (const { column, call } of step.aggregates) origins.set(column.id, call);
  }
  const found = new Set(roots);
  for (const node of found) {
    const origin = node.kind === 'column' ? origins.get(node.id) : undefined;
    for (const part of origin ? [origin] : argumentsOf(node)) found.add(part);
  }
  return [...found];
}

/** Between a SORT and a LIMIT that cuts, a column may be computed for the rows that are cut too. */
function placesBeforeCut({ steps }: Plan, tracker: Tracker): string[] {
  const dropping = new Set([...tracker.dropped].map(({ source }) => source));
  return steps.flatMap((step, at) => {
    if (step.kind !== 'sort') return [];
    const cut = steps.findIndex(({ kind }, later) => later > at && kind === 'limit');
    const isCut = cut >= 0 && [step, steps[cut]].some(({ source }) => dropping.has(source));
    return isCut ? placesIn(steps.slice(at, cut)) : [];
  });
}

/**
 * The steps that every plan runs on the same rows. A filter, also an aggregate's, may be pushed to Lucene or ahead of
 * earlier commands, and a LIMIT stops those before it sooner or later.
 */
function steadySteps({ steps, profile }: Execution, tracker: Tracker): readonly Step[] {
  // Whether a constant is computed without a row to use it on depends on when the planner sees that there is none.
  if (profile.some(({ rowsOut }) => rowsOut === 0)) return [];
  const isFromIndex = steps[0].kind !== 'one row';
  const mayDrop = (step: Step): boolean =>
    tracker.dropped.has(step) ||
    step.kind === 'sample' ||
    step.kind === 'fork' ||
    (isFromIndex && step.kind === 'where') ||
    ('aggregates' in step && step.aggregates.some(({ where }) => where)) ||
    (step.kind === 'stats' && step.keys.length === 0 && step.aggregates.every(needsNoRows));
  return steps.slice(steps.findLastIndex(mayDrop) + 1);
}

function needsNoRows({ call }: Aggregate): boolean {
  return call.definition.name !== 'count' && call.args.at(0)?.kind === 'literal';
}

/** Unless `areRowsFixed`, another server may run even the last step on other rows. */
export function warningDeterminacy(
  plan: Plan,
  execution: Execution,
  tracker: Tracker,
  warnings: Warnings,
  areRowsFixed: boolean,
): WarningDeterminacy {
  const nodes = nodesIn(areRowsFixed ? steadySteps(execution, tracker) : []);
  const steady = new Set(nodes.map(({ source }) => placeOf(source)));
  // A constant is folded into one literal, and warns at the places within it.
  const spanOf = ({ source }: Expression): string => `${placeOf(source)} ${source.text.length}`;
  const computed = new Set(nodes.filter(({ kind }) => kind !== 'column').map(spanOf));
  for (const root of plan.steps.flatMap(stepExpressions)) {
    if (computed.has(spanOf(root))) for (const { source } of descendants(root)) steady.add(placeOf(source));
  }
  const doubtful = [
    ...placesOfUnsureValues(plan, tracker.certainties),
    ...placesOfMergeable(plan),
    ...placesOfMoved(plan, execution.steps),
    ...warnings.doubtful,
  ];
  for (const place of doubtful) steady.delete(place);

  const lookups = plan.steps
    .filter(({ kind }) => kind === 'join' || kind === 'enrich')
    .map(({ source }) => placeOf(source));
  const unsteady = [...placesIn(plan.steps), ...lookups].filter((place) => !steady.has(place));
  const isRequired = (text: string, place: string | undefined): boolean =>
    place === undefined ||
    (steady.has(place) && (!warnings.overflowed.has(place) || text.includes(': evaluation of [')));
  return {
    required: [...warnings.texts].filter(([text, place]) => isRequired(text, place)).map(([text]) => text),
    // An expression that the optimiser rebuilt has no place.
    optionalAt: [
      ...new Set([
        ...unsteady,
        ...placesBeforeCut(plan, tracker),
        ...warnings.overflowed,
        ...(unsteady.length > 0 ? [placeOf(NO_SOURCE)] : []),
      ]),
    ],
  };
}
