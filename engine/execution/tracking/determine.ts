import {
  ElasticsearchError,
  type Certainty,
  type Determinacy,
  type Row,
  type RowDeterminacy,
} from '../../common/index.ts';
import { afterTrial, avoidedRefusals, needsTrials, TRIALS, warningDeterminacy } from '../../determinacy/index.ts';
import { newContext, type EvaluationContext } from '../../evaluation/index.ts';
import { keepsRows, pipelineOf, walk, type NodeId, type PlanNode } from '../../plan/index.ts';
import { execute, type Execution, type Job } from '../execute.ts';
import { MOST_SPARES } from './cut.ts';
import { runSizes } from './ranks.ts';
import { Tracker } from './tracker.ts';

/** A query that has run once, with a tracker. */
export interface TrackedQuery extends Job {
  readonly tracker: Tracker;
  readonly execution: Execution;
}

/** The rows of another run of the query, or nothing if that fails. */
function* rerun(
  query: TrackedQuery,
  changes: Partial<EvaluationContext>,
  widened: readonly PlanNode[],
): Generator<void, Row[] | undefined> {
  const context = newContext({ ...query.context, ...changes }, query.limits);
  const tracker = new Tracker(query.plan, new Set<NodeId>(widened.map(({ id }) => id)));
  try {
    return (yield* execute({ ...query, context, tracker })).rows;
  } catch (error) {
    if (error instanceof ElasticsearchError) return undefined;
    throw error;
  }
}

/** The nodes of the main pipeline, from the first LIMIT that had a choice. */
function nodesFromChoice({ execution, tracker }: TrackedQuery): PlanNode[] {
  const nodes = pipelineOf(execution.ran.root);
  const first = nodes.findIndex(({ id }) => tracker.chose.has(id));
  return first < 0 ? [] : nodes.slice(first);
}

/** The rows that may stand in for the last ones of the answer, or why they cannot be listed. */
function* findSpares(query: TrackedQuery): Generator<void, Row[] | string> {
  const { ran, rows } = query.execution;
  const first = walk(ran.root).find(({ id }) => query.tracker.chose.has(id));
  if (!first) return [];
  const choice = `${first.source.text || 'the limit on the result'} chooses among rows that no SORT tells apart`;
  const later = nodesFromChoice(query);
  if (later[0] !== first || !later.every((node) => node.kind === 'limit' || keepsRows(node)))
    return `${choice}, and later commands use them`;
  const candidates = yield* rerun(query, {}, later);
  if (!candidates) return `${choice}, and not all of them can be computed`;
  return candidates.length - rows.length > MOST_SPARES
    ? `${choice}, and they are too many to list`
    : candidates.slice(rows.length);
}

function* judgeRows(
  query: TrackedQuery,
  given: readonly Certainty[],
): Generator<void, [RowDeterminacy, readonly Certainty[]]> {
  const { plan, context, tracker, execution } = query;
  const doubt = walk(execution.ran.root)
    .map((node) => tracker.certainties.doubtAbout(node))
    .find(Boolean);
  const spares = doubt ?? (yield* findSpares(query));
  if (typeof spares === 'string') return [{ kind: 'undetermined', reason: spares }, given];

  const runs = runSizes(execution.ranks);
  let columns = given;
  for (const { nudge, clockShift } of needsTrials(plan, tracker.certainties) ? TRIALS : []) {
    const tried = yield* rerun(
      query,
      { nudge, now: context.now + clockShift },
      spares.length > 0 ? nodesFromChoice(query) : [],
    );
    const withSpares = spares.length > 0 ? runs.with(-1, runs[runs.length - 1] + spares.length) : runs;
    const after = tried && afterTrial(columns, withSpares, [...execution.rows, ...spares], tried);
    if (!after)
      return [{ kind: 'undetermined', reason: 'the clock, or the last digits of a double, decide on the rows' }, given];
    columns = after;
  }
  return [{ kind: 'determined', runs, spares }, columns];
}

function published({ precision, isSet, absoluteError }: Certainty): Certainty {
  return { precision, ...(isSet && { isSet }), ...(absoluteError && { absoluteError }) };
}

/** Says which part of an answer follows from the query and the data. May run the query up to three more times. */
export function* determine(query: TrackedQuery): Generator<void, Determinacy> {
  const { plan, context, tracker, execution } = query;
  const [rows, columns] = yield* judgeRows(
    query,
    plan.output.map(({ id }) => tracker.certainties.of(id)),
  );
  // Whether a constant is computed without a row to use it on depends on when the planner sees that there is none.
  const hasRowsEverywhere = execution.meters.every((meter) => meter.rows > 0);
  const areRowsFixed = rows.kind === 'determined' && tracker.chose.size === 0 && hasRowsEverywhere;
  return {
    rows,
    columns: columns.map(published),
    possibleErrors: avoidedRefusals(plan, context),
    warnings: warningDeterminacy({ ...tracker, plan, ran: execution.ran }, context.warnings, areRowsFixed),
  };
}
