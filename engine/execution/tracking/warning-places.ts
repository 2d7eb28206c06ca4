import { stepExpressions, type Plan, type Step } from '../../analysis/index.ts';
import { NO_SOURCE, placeOf, type WarningDeterminacy } from '../../common/index.ts';
import {
  argumentsOf,
  columnsUsed,
  descendants,
  isCallOf,
  type Expression,
  type Warnings,
} from '../../evaluation/index.ts';
import { isLoose, type Certainties } from './certainties.ts';
import type { Tracker } from './tracker.ts';

function placesIn(steps: readonly Step[]): string[] {
  return steps.flatMap(stepExpressions).flatMap((root) => descendants(root).map(({ source }) => placeOf(source)));
}

/** A warning may quote the value that it is about, and an aggregate may fail in one order of its rows alone. */
function placesOfUnsureValues({ steps }: Plan, certainties: Certainties): string[] {
  return steps
    .flatMap(stepExpressions)
    .flatMap((root) => descendants(root))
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

/**
 * The steps that every plan runs on the same rows. A filter, also an aggregate's, may be pushed to Lucene or ahead of earlier commands, and
 * a LIMIT stops those before it sooner or later.
 */
function steadySteps(steps: readonly Step[], tracker: Tracker): readonly Step[] {
  const isFromIndex = steps[0].kind !== 'one row';
  const mayDrop = (step: Step): boolean =>
    tracker.dropped.has(step) ||
    step.kind === 'sample' ||
    step.kind === 'fork' ||
    (isFromIndex && (step.kind === 'where' || ('aggregates' in step && step.aggregates.some(({ where }) => where))));
  return steps.slice(steps.findLastIndex(mayDrop) + 1);
}

/** `steps` are those that ran. Unless `areRowsFixed`, another server may run even the last of them on other rows. */
export function warningDeterminacy(
  plan: Plan,
  steps: readonly Step[],
  tracker: Tracker,
  warnings: Warnings,
  areRowsFixed: boolean,
): WarningDeterminacy {
  const steady = new Set(areRowsFixed ? placesIn(steadySteps(steps, tracker)) : []);
  // A constant is folded into one literal, and warns at the places within it.
  for (const root of plan.steps.flatMap(stepExpressions)) {
    if (steady.has(placeOf(root.source))) for (const { source } of descendants(root)) steady.add(placeOf(source));
  }
  for (const place of [...placesOfUnsureValues(plan, tracker.certainties), ...placesOfMergeable(plan)])
    steady.delete(place);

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
      ...new Set([...unsteady, ...warnings.overflowed, ...(unsteady.length > 0 ? [placeOf(NO_SOURCE)] : [])]),
    ],
  };
}
