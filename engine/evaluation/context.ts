import type { Block, Page } from '../columns/index.ts';
import { Budget, type QueryLimits } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import type { FullTextCall } from '../search/index.ts';
import type { Value } from '../types/index.ts';
import type { Expression } from './expression.ts';
import { Warnings } from './warnings.ts';

/** What an expression may know of the query that it is part of. */
export interface EvaluationContext {
  readonly dialect: Dialect;
  /** In milliseconds. */
  readonly now: bigint;
  readonly locale?: string;
  /** The zone in which dates are rounded, read and written, as a Java zone id. Without it, UTC. */
  readonly timeZone?: string;
  readonly warnings: Warnings;
  readonly budget: Budget;
  /** The constant arguments that functions have looked at. Without it, each level of nesting would double the work. */
  readonly constants: Map<Expression, Value>;
  /** Moves each inexact result a few last digits up or down, to learn whether the answer hangs on them. */
  readonly nudge?: 1 | -1;
  /** A call that would have the query refused gives null, to learn what a plan that never comes to it answers. */
  readonly forgives?: boolean;
  /** Says which rows of a page a full-text function matches. */
  readonly search?: (call: FullTextCall) => (page: Page) => Block;
}

type Settings = Pick<EvaluationContext, 'dialect' | 'now' | 'locale' | 'timeZone' | 'nudge' | 'forgives'>;

/** The context for one run of a query. */
export function newContext(settings: Settings, limits?: QueryLimits): EvaluationContext {
  return { ...settings, warnings: new Warnings(), budget: new Budget(limits), constants: new Map() };
}
