import {
  foldConstants,
  nodesIn,
  prune,
  refuseUnboundedSorts,
  type Column,
  type Plan,
  type PrunedStep,
  type Step,
} from '../analysis/index.ts';
import { extraBytes, type Block, type Page } from '../columns/index.ts';
import { ElasticsearchError, type Budget, type Cell, type Row } from '../common/index.ts';
import { isCallOf, type EvaluationContext } from '../evaluation/index.ts';
import { typeModule, type DataType, type Scalar } from '../types/index.ts';
import { FullText } from './full-text.ts';
import { pipeline, type OperatorProfile, type Pipeline } from './pipeline.ts';
import { RANK, type Run } from './run.ts';
import type { Tracker } from './tracking/tracker.ts';

export interface Execution {
  /** The steps that were run. */
  readonly steps: readonly Step[];
  readonly rows: Row[];
  /** Where there is a tracker, the rank of each row. */
  readonly ranks: number[];
  readonly profile: readonly OperatorProfile[];
}

/** The errors that another plan might avoid, by not evaluating some row or some part of the query. */
export const rowErrors = new WeakSet<ElasticsearchError>();

function startRun(steps: readonly Step[], context: EvaluationContext, tracker: Tracker | undefined): Run {
  const run = { context, tracker };
  const searches = nodesIn(steps).some(({ kind }) => kind === 'search');
  if (!searches) return run;
  const fullText = new FullText(steps, context);
  return { ...run, fullText, context: fullText.context };
}

/** Elasticsearch drops the branches that a constant rules out before it looks at their arguments. */
function hasBranches(steps: readonly Step[]): boolean {
  return nodesIn(steps).some((node) => isCallOf(node, 'case', 'coalesce'));
}

function foldsWhenPruned(plan: Plan, context: EvaluationContext): boolean {
  try {
    foldConstants({ ...plan, steps: prune(plan).map(({ step }) => step) }, context);
    return true;
  } catch {
    return false;
  }
}

function withConstants(plan: Plan, context: EvaluationContext): Plan {
  try {
    return foldConstants(plan, context);
  } catch (error) {
    if (!(error instanceof ElasticsearchError)) throw error;
    const isInBranch = error.type === 'invalid_argument_exception' && hasBranches(plan.steps);
    if (isInBranch || (error.type !== 'verification_exception' && foldsWhenPruned(plan, context))) rowErrors.add(error);
    throw error;
  }
}

/** Elasticsearch finds no fault with what it can drop: it may prove a filter false or implied, or a STATS unused. */
function prepared(steps: readonly PrunedStep[], run: Run): Pipeline {
  try {
    return pipeline(steps, run);
  } catch (error) {
    const count = (kind: Step['kind']): number => steps.filter(({ step }) => step.kind === kind).length;
    const mayBeSkipped = count('stats') + count('where') > 1;
    if (error instanceof ElasticsearchError && mayBeSkipped) rowErrors.add(error);
    throw error;
  }
}

function cellsOf(block: Block, type: DataType, budget: Budget): Cell[] {
  const module = typeModule(type);
  const toCell = (value: Scalar): Cell => {
    budget.hold(16 + extraBytes(value));
    return module.toCell(value);
  };
  return Array.from({ length: block.length }, (_, row) => {
    const count = type === 'unsupported' ? 0 : block.count(row);
    return count === 0 ? null : count === 1 ? toCell(block.at(block.firstSlot(row))) : block.list(row).map(toCell);
  });
}

function addRows(rows: Row[], page: Page, output: readonly Column[], budget: Budget): void {
  const columns = output.map(({ id, type }) => cellsOf(page.block(id), type, budget));
  for (let row = 0; row < page.length; row++) rows.push(columns.map((cells) => cells[row]));
}

/** Runs a plan, pausing after each page. */
export function* execute(plan: Plan, context: EvaluationContext, tracker?: Tracker): Generator<void, Execution> {
  const folded = withConstants(plan, context);
  refuseUnboundedSorts(folded);
  const pruned = prune(folded);
  const steps = pruned.map(({ step }) => step);
  const run = startRun(steps, context, tracker);
  const { pages, profile } = prepared(pruned, run);
  const rows: Row[] = [];
  const ranks: number[] = [];
  try {
    for (const page of pages) {
      if (page.length > 0) addRows(rows, page, plan.output, context.budget);
      for (let row = 0; tracker && row < page.length; row++) ranks.push(page.block(RANK).at(row) as number);
      context.budget.checkTime();
      yield;
    }
  } catch (error) {
    if (error instanceof ElasticsearchError && steps[0].kind === 'from') rowErrors.add(error);
    throw error;
  }
  return { steps, rows, ranks, profile: profile() };
}
