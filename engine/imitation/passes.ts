import { withRequiredConstants } from '../analysis/index.ts';
import { dialectHas, type Feature } from '../dialect/index.ts';
import type { EvaluationContext } from '../evaluation/index.ts';
import type { Plan } from '../plan/index.ts';
import { foldConstants } from './fold-constants.ts';
import { dropIdleSorts, moveLimitsEarlier, skipUnreachable } from './skipped-rows.ts';
import { refuseUnboundedSorts } from './unbounded-sorts.ts';
import { dropUnusedColumns } from './unused-columns.ts';

interface Pass {
  /** The releases that it holds for. Without it, all. */
  readonly feature?: Feature;
  readonly apply: (plan: Plan, context: EvaluationContext) => Plan;
}

/**
 * What the engine does only because Elasticsearch visibly does, in the order in which it is done. A pass may change
 * which warnings and errors a query meets, and never its rows.
 */
const PASSES = {
  'fold-constants': { apply: foldConstants },
  'refuse-unbounded-sorts': { apply: refuseUnboundedSorts },
  'skip-unreachable': { apply: skipUnreachable },
  'move-limits-earlier': { apply: moveLimitsEarlier },
  'drop-idle-sorts': { apply: dropIdleSorts },
  'drop-unused-columns': { apply: dropUnusedColumns },
} satisfies Record<string, Pass>;

export type ImitationPass = keyof typeof PASSES;

export const IMITATION_PASSES = Object.keys(PASSES) as readonly ImitationPass[];

/** The plan that is run. With no passes, it evaluates all that the query says. Throws what a pass refuses. */
export function imitate(plan: Plan, context: EvaluationContext, chosen = IMITATION_PASSES): Plan {
  let result = chosen.includes('fold-constants') ? plan : withRequiredConstants(plan, context);
  for (const name of IMITATION_PASSES) {
    const { feature, apply }: Pass = PASSES[name];
    if (chosen.includes(name) && (!feature || dialectHas(context.dialect, feature))) result = apply(result, context);
  }
  return result;
}

/** Whether the constants can be computed if all that is not needed is dropped first, as another planner may do. */
export function foldsWhenPruned(plan: Plan, context: EvaluationContext): boolean {
  try {
    foldConstants(dropUnusedColumns(dropIdleSorts(moveLimitsEarlier(skipUnreachable(plan)))), context);
    return true;
  } catch {
    return false;
  }
}
