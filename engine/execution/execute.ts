import { extraBytes, type Block, type Page } from '../columns/index.ts';
import { ElasticsearchError, type Cell, type QueryLimits, type Row } from '../common/index.ts';
import { isCallOf, type EvaluationContext } from '../evaluation/index.ts';
import { foldsWhenPruned, imitate, type ImitationPass } from '../imitation/index.ts';
import { allExpressionsIn, walk, type Column, type Plan } from '../plan/index.ts';
import { typeModule, type DataType, type Scalar } from '../types/index.ts';
import { pipeline, type Meter } from './pipeline.ts';
import { RANK } from './hidden-columns.ts';
import { refuseConditionsOnLostFields } from './lost-fields.ts';
import type { Pages } from './run.ts';
import type { Tracker } from './tracking/tracker.ts';

export interface Job {
  readonly plan: Plan;
  readonly context: EvaluationContext;
  readonly limits: QueryLimits;
  readonly imitations?: readonly ImitationPass[];
  readonly tracker?: Tracker;
}

export interface Execution {
  /** The plan after the imitation passes. */
  readonly ran: Plan;
  readonly rows: Row[];
  /** Where there is a tracker, the rank of each row. */
  readonly ranks: number[];
  readonly meters: readonly Meter[];
}

/** The errors that another plan might avoid, by not evaluating some row or some part of the query. */
export const rowErrors = new WeakSet<ElasticsearchError>();

/** Elasticsearch drops the branches that a constant rules out before it looks at their arguments. */
function hasBranches({ root }: Plan): boolean {
  return allExpressionsIn(walk(root)).some((node) => isCallOf(node, 'case', 'coalesce'));
}

function imitated({ plan, context, imitations }: Job): Plan {
  try {
    return imitate(plan, context, imitations);
  } catch (error) {
    if (!(error instanceof ElasticsearchError)) throw error;
    const isInBranch = /^(invalid|illegal)_argument_exception$/.test(error.type) && hasBranches(plan);
    if (isInBranch || (error.type !== 'verification_exception' && foldsWhenPruned(plan, context))) rowErrors.add(error);
    throw error;
  }
}

/** Elasticsearch finds no fault with what it can drop: it may prove a filter false or implied, a STATS unused, or that the request's filter leaves no shard. */
function prepared({ root, output }: Plan, { context, tracker }: Job, meters: Meter[]): Pages {
  try {
    refuseConditionsOnLostFields(root);
    return pipeline(root, new Set(output.map(({ id }) => id)), { context, tracker }, meters);
  } catch (error) {
    const nodes = walk(root);
    const mayBeSkipped =
      nodes.filter(({ kind }) => kind === 'stats' || kind === 'where').length > 1 ||
      nodes.some((node) => node.kind === 'from' && node.filter);
    if (error instanceof ElasticsearchError && mayBeSkipped) rowErrors.add(error);
    throw error;
  }
}

function cellsOf(block: Block, type: DataType, context: EvaluationContext): Cell[] {
  const module = typeModule(type);
  const toCell = (value: Scalar): Cell => {
    context.budget.hold(16 + extraBytes(value));
    return module.toCell(value, context);
  };
  return Array.from({ length: block.length }, (_, row) => {
    const count = type === 'unsupported' ? 0 : block.count(row);
    return count === 0 ? null : count === 1 ? toCell(block.at(block.firstSlot(row))) : block.list(row).map(toCell);
  });
}

function addRows(rows: Row[], page: Page, output: readonly Column[], context: EvaluationContext): void {
  const columns = output.map(({ id, type }) => cellsOf(page.block(id), type, context));
  for (let row = 0; row < page.length; row++) rows.push(columns.map((cells) => cells[row]));
}

/** Runs a plan, pausing after each page. */
export function* execute(job: Job): Generator<void, Execution> {
  const { plan, context, tracker } = job;
  const ran = imitated(job);
  const meters: Meter[] = [];
  const pages = prepared(ran, job, meters);
  const rows: Row[] = [];
  const ranks: number[] = [];
  try {
    for (const page of pages) {
      if (page.length > 0) addRows(rows, page, plan.output, context);
      for (let row = 0; tracker && row < page.length; row++) ranks.push(page.block(RANK).at(row) as number);
      context.budget.checkTime();
      yield;
    }
  } catch (error) {
    if (error instanceof ElasticsearchError && meters.some(({ node }) => node.kind === 'from')) rowErrors.add(error);
    throw error;
  }
  return { ran, rows, ranks, meters };
}
