import type { Plan, Step } from '../../analysis/index.ts';
import { Certainties } from './certainties.ts';
import { Ranks } from './ranks.ts';

/** What the operators note, during one run of a query, about where a correct server has a choice. */
export class Tracker {
  readonly certainties: Certainties;
  readonly ranks = new Ranks();
  /** The steps that dropped a row. */
  readonly dropped = new Set<Step>();
  /** The limits that cut through rows of no order, which later steps can tell apart. */
  readonly chose = new Set<Step>();

  /** The limits of the plan in `widened` also let through the rows that tie with their last. */
  constructor(
    plan: Plan,
    private readonly widened: ReadonlySet<Step> = new Set(),
  ) {
    this.certainties = new Certainties(plan);
  }

  widens(step: Step): boolean {
    return this.widened.has(step);
  }
}
