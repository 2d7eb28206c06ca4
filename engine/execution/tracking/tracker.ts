import type { ColumnId } from '../../columns/index.ts';
import type { Certainty } from '../../common/index.ts';
import { Certainties, withData } from '../../determinacy/index.ts';
import type { NodeId, Plan } from '../../plan/index.ts';
import { Ranks } from './ranks.ts';

/** What the operators note, during one run of a query, about where a correct server has a choice. */
export class Tracker {
  /** What each aggregate says of its own results. */
  readonly observed = new Map<ColumnId, Certainty>();
  readonly certainties: Certainties;
  readonly ranks = new Ranks();
  /** The nodes that dropped a row. */
  readonly dropped = new Set<NodeId>();
  /** The limits that cut through rows of no order, which later nodes can tell apart. */
  readonly chose = new Set<NodeId>();

  /** The limits in `widened` also let through the rows that tie with their last. */
  constructor(
    plan: Plan,
    readonly widened: ReadonlySet<NodeId> = new Set(),
  ) {
    this.certainties = new Certainties(plan, withData(this.observed));
  }
}
