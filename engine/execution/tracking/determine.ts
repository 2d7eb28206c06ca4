import { keepsRows, stepKeys, type Plan, type Step } from '../../analysis/index.ts';
import {
  Budget,
  ElasticsearchError,
  type Certainty,
  type Determinacy,
  type QueryLimits,
  type Row,
  type RowDeterminacy,
} from '../../common/index.ts';
import { Warnings, type EvaluationContext } from '../../evaluation/index.ts';
import { execute, type Execution } from '../execute.ts';
import { isLoose, type Sureness } from './certainties.ts';
import { MOST_SPARES } from './cut.ts';
import { runSizes } from './ranks.ts';
import { avoidedRefusals } from './refusals.ts';
import { Tracker } from './tracker.ts';
import { afterTrial, needsTrials, TRIALS } from './trials.ts';
import { warningDeterminacy } from './warning-places.ts';

/** A query that has run once, with a tracker. */
export interface TrackedQuery {
  readonly plan: Plan;
  readonly context: EvaluationContext;
  readonly tracker: Tracker;
  readonly execution: Execution;
  readonly limits: QueryLimits;
}

/** Says why, if a step chooses its rows by values that may differ from server to server. */
function doubtAbout(step: Step, tracker: Tracker): string | undefined {
  const { certainties } = tracker;
  if (step.kind === 'fork') {
    const inner = step.branches.flatMap(({ steps }) => steps);
    if (inner.some((one) => tracker.chose.has(one)))
      return 'a branch of FORK chooses among rows that no SORT tells apart';
    return inner.map((one) => doubtAbout(one, tracker)).find((reason) => reason !== undefined);
  }
  if (step.kind === 'sample') return 'SAMPLE chooses rows at random';
  const deciding =
    step.kind === 'where'
      ? [certainties.ofExpression(step.condition)]
      : stepKeys(step).map(({ id }) => certainties.of(id));
  return deciding.some(isLoose) ? `[${step.source.text}] goes by values that the query does not determine` : undefined;
}

/** The rows of another run of the query, or nothing if that fails. */
function* rerun(
  query: TrackedQuery,
  changes: Partial<EvaluationContext>,
  widened?: ReadonlySet<Step>,
): Generator<void, Row[] | undefined> {
  const context = {
    ...query.context,
    warnings: new Warnings(),
    budget: new Budget(query.limits),
    constants: new Map(),
    ...changes,
  };
  try {
    return (yield* execute(query.plan, context, new Tracker(query.plan, widened))).rows;
  } catch (error) {
    if (error instanceof ElasticsearchError) return undefined;
    throw error;
  }
}

/** The rows that may stand in for the last ones of the answer, or why they cannot be listed. */
function* findSpares(query: TrackedQuery): Generator<void, Row[] | string> {
  const { steps, rows } = query.execution;
  const first = steps.findIndex((step) => query.tracker.chose.has(step));
  if (first < 0) return [];
  const choice = `${steps[first].source.text || 'the limit on the result'} chooses among rows that no SORT tells apart`;
  const later = steps.slice(first);
  if (!later.every((step) => step.kind === 'limit' || keepsRows(step))) return `${choice}, and later commands use them`;
  const candidates = yield* rerun(query, {}, limitsFromChoice(query));
  if (!candidates) return `${choice}, and not all of them can be computed`;
  return candidates.length - rows.length > MOST_SPARES
    ? `${choice}, and they are too many to list`
    : candidates.slice(rows.length);
}

function* judgeRows(
  query: TrackedQuery,
  given: readonly Sureness[],
): Generator<void, [RowDeterminacy, readonly Sureness[]]> {
  const { plan, context, tracker, execution } = query;
  const doubt = execution.steps.map((step) => doubtAbout(step, tracker)).find((reason) => reason !== undefined);
  const spares = doubt ?? (yield* findSpares(query));
  if (typeof spares === 'string') return [{ kind: 'undetermined', reason: spares }, given];

  const runs = runSizes(execution.ranks);
  let columns = given;
  for (const { nudge, clockShift } of needsTrials(plan, tracker.certainties) ? TRIALS : []) {
    const tried = yield* rerun(
      query,
      { nudge, now: context.now + clockShift },
      spares.length > 0 ? limitsFromChoice(query) : undefined,
    );
    const withSpares = spares.length > 0 ? runs.with(-1, runs[runs.length - 1] + spares.length) : runs;
    const after = tried && afterTrial(columns, withSpares, [...execution.rows, ...spares], tried);
    if (!after)
      return [{ kind: 'undetermined', reason: 'the clock, or the last digits of a double, decide on the rows' }, given];
    columns = after;
  }
  return [{ kind: 'determined', runs, spares }, columns];
}

/** The steps from the first LIMIT that had a choice. */
function limitsFromChoice({ execution: { steps }, tracker }: TrackedQuery): Set<Step> {
  return new Set(steps.slice(steps.findIndex((step) => tracker.chose.has(step))));
}

function published({ precision, isSet, absoluteError }: Sureness): Certainty {
  return { precision, ...(isSet && { isSet }), ...(absoluteError && { absoluteError }) };
}

/** Says which part of an answer follows from the query and the data. May run the query up to three more times. */
export function* determine(query: TrackedQuery): Generator<void, Determinacy> {
  const { plan, context, tracker, execution } = query;
  const [rows, columns] = yield* judgeRows(
    query,
    plan.output.map(({ id }) => tracker.certainties.of(id)),
  );
  const areRowsFixed = rows.kind === 'determined' && tracker.chose.size === 0;
  return {
    rows,
    columns: columns.map(published),
    possibleErrors: avoidedRefusals(plan, context),
    warnings: warningDeterminacy(plan, execution, tracker, context.warnings, areRowsFixed),
  };
}
