// Does an answer hang on the clock or on the last digits of a double? Runs with other ones tell.
import { stepExpressions, stepKeys, withInnerSteps, type Plan } from '../../analysis/index.ts';
import { stringifyJson, type Cell, type Certainty, type Row } from '../../common/index.ts';
import type { EvaluationContext } from '../../evaluation/index.ts';
import type { Certainties, Sureness } from './certainties.ts';
import { areNear } from './ties.ts';

/** Two servers' clocks are taken to be less than half a minute apart. No unit of time divides these. */
export const TRIALS: readonly { nudge: EvaluationContext['nudge']; clockShift: bigint }[] = [
  { nudge: -1, clockShift: -31_337n },
  { nudge: 1, clockShift: 29_123n },
];

export function needsTrials({ steps }: Plan, certainties: Certainties): boolean {
  return withInnerSteps(steps).some((step) => {
    if (step.kind === 'from') {
      return stringifyJson([step.filter ?? null, ...step.indices.flatMap(({ aliasFilters }) => aliasFilters)]).includes(
        'now',
      );
    }
    const keys =
      step.kind === 'mv_expand' || step.kind === 'fork' ? [] : stepKeys(step).map(({ id }) => certainties.of(id));
    const made = 'aggregates' in step ? step.aggregates.map(({ column }) => certainties.of(column.id)) : [];
    const computed = [...made, ...stepExpressions(step).map((expression) => certainties.ofExpression(expression))];
    return keys.some(({ precision }) => precision === 'float') || computed.some(({ needsTrial }) => needsTrial);
  });
}

/** The values of one column, sorted within each run of rows. */
function sortedValues(rows: readonly Row[], runs: readonly number[], column: number): Cell[] {
  let start = 0;
  return runs.flatMap((size) =>
    rows
      .slice(start, (start += size))
      .flatMap((row) => row[column])
      .map((cell) => (typeof cell === 'number' ? cell : stringifyJson(cell)))
      .sort((a, b) => (typeof a !== typeof b ? (typeof a < typeof b ? -1 : 1) : a < b ? -1 : a > b ? 1 : 0)),
  );
}

/** A result that moves by more than this share in a trial has no digits worth checking. */
const LARGEST_DRIFT = 1e-4;
const SAFETY = 4;

function widened(certainty: Certainty, values: readonly Cell[], tried: readonly Cell[]): Certainty {
  if (values.length !== tried.length) return { precision: 'volatile' };
  let drift = 0;
  for (const [i, value] of values.entries()) {
    const other = tried[i];
    if (Object.is(value, other)) continue;
    if (certainty.precision !== 'float' || typeof value !== 'number' || typeof other !== 'number')
      return { precision: 'volatile' };
    if (areNear(value, other)) continue;
    drift = Math.max(drift, Math.abs(value - other));
    if (!(Math.abs(value - other) <= LARGEST_DRIFT * Math.max(Math.abs(value), 1))) return { precision: 'volatile' };
  }
  return drift > 0
    ? { ...certainty, absoluteError: Math.max(certainty.absoluteError ?? 0, SAFETY * drift) }
    : certainty;
}

/** The columns' certainties in the light of a trial, or nothing if it had other rows. */
export function afterTrial(
  columns: readonly Sureness[],
  runs: readonly number[],
  rows: readonly Row[],
  tried: readonly Row[],
): Sureness[] | undefined {
  if (rows.length !== tried.length) return undefined;
  const after = columns.map((sureness, column): Sureness => {
    if (sureness.precision === 'volatile' || sureness.precision === 'approximate') return sureness;
    return {
      needsTrial: sureness.needsTrial,
      ...widened(sureness, sortedValues(rows, runs, column), sortedValues(tried, runs, column)),
    };
  });
  const isUnexplained = after.some(({ precision }, i) => precision !== columns[i].precision && !columns[i].needsTrial);
  return isUnexplained ? undefined : after;
}
