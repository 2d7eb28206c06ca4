// Does an answer hang on the clock or on the last digits of a double? Runs with other ones tell.
import { columnsOf, expressionsIn, walk, type Plan } from '../plan/index.ts';
import { stringifyJson, type Cell, type Certainty, type Row } from '../common/index.ts';
import type { EvaluationContext } from '../evaluation/index.ts';
import type { Certainties } from './certainties.ts';

/** How far rounding is taken to move a double, as a share of it. */
const ROUNDING = 1e-11;

export function areNear(a: number, b: number, absoluteError = 0): boolean {
  return a === b || Math.abs(a - b) <= absoluteError + ROUNDING * Math.max(Math.abs(a), Math.abs(b));
}

/** Two servers' clocks are taken to be less than half a minute apart. No unit of time divides these. */
export const TRIALS: readonly { nudge: EvaluationContext['nudge']; clockShift: bigint }[] = [
  { nudge: -1, clockShift: -31_337n },
  { nudge: 1, clockShift: 29_123n },
];

export function needsTrials({ root }: Plan, certainties: Certainties): boolean {
  return walk(root).some((node) => {
    if (node.kind === 'from') {
      return stringifyJson([node.filter ?? null, ...node.indices.flatMap(({ aliasFilters }) => aliasFilters)]).includes(
        'now',
      );
    }
    const keys = ['mv_expand', 'union', 'fuse'].includes(node.kind)
      ? []
      : columnsOf(node).reads.map(({ id }) => certainties.of(id));
    const made = 'aggregates' in node ? node.aggregates.map(({ column }) => certainties.of(column.id)) : [];
    const computed = [...made, ...expressionsIn(node).map((expression) => certainties.ofExpression(expression))];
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
  columns: readonly Certainty[],
  runs: readonly number[],
  rows: readonly Row[],
  tried: readonly Row[],
): Certainty[] | undefined {
  if (rows.length !== tried.length) return undefined;
  const after = columns.map((certainty, column): Certainty => {
    if (certainty.precision === 'volatile' || certainty.precision === 'approximate') return certainty;
    return {
      needsTrial: certainty.needsTrial,
      ...widened(certainty, sortedValues(rows, runs, column), sortedValues(tried, runs, column)),
    };
  });
  const isUnexplained = after.some(({ precision }, i) => precision !== columns[i].precision && !columns[i].needsTrial);
  return isUnexplained ? undefined : after;
}
