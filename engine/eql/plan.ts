import { NO_SOURCE, type JsonObject } from '../common/index.ts';
import type { ColumnExpression, EvaluationContext } from '../evaluation/index.ts';
import { rowRange } from '../execution/index.ts';
import type { IndexView } from '../store/index.ts';
import { categoryTest, filterOf, type Filter } from './filter.ts';
import { cutOf, windowOf, type End } from './pipes.ts';
import { Scope } from './scope.ts';
import { select } from './select.ts';
import type * as tree from './tree.ts';

export interface EventOptions {
  readonly categoryField: string;
  readonly timestampField: string;
  readonly tiebreakerField?: string;
  /** Query DSL. */
  readonly filters: readonly JsonObject[];
  readonly size: number;
  /** Which end `size` keeps in a query without pipes. */
  readonly resultPosition: End;
}

export interface EventPlan {
  /** The timestamp, then the tiebreaker if there is one. */
  readonly order: readonly ColumnExpression[];
  /** The rows of an index that match. */
  rowsOf(index: IndexView): Int32Array;
  /** Which of that many matches, in ascending order, are returned. */
  window(matches: number): [start: number, end: number];
}

/** Throws an ElasticsearchError for a query that does not fit the indices. */
export function planEvents(
  { category, condition, pipes }: tree.EventQuery,
  options: EventOptions,
  indices: readonly IndexView[],
  context: EvaluationContext,
): EventPlan {
  const written = pipes.map(cutOf);
  // `size` cuts before the pipes do, at the same end as the first of them.
  const cuts = [{ end: written[0]?.end ?? options.resultPosition, count: options.size }, ...written];
  const scope = new Scope(indices, context);
  const tests = category ? [categoryTest(category, options.categoryField), condition] : [condition];
  const parts = tests.map((test) => filterOf(test, scope));
  const keys = [options.timestampField, options.tiebreakerField].filter((name) => name !== undefined);
  return {
    order: keys.map((name) => scope.exact(scope.column(name, NO_SOURCE)) as ColumnExpression),
    rowsOf(index) {
      const aliased = index.aliasFilters.length > 0 ? [{ bool: { should: index.aliasFilters } }] : [];
      const given = [...options.filters, ...aliased].map((query): Filter => ({ kind: 'query', query }));
      return select({ kind: 'and', parts: [...given, ...parts] }, index, rowRange(0, index.length), context);
    },
    window: (matches) => windowOf(cuts, matches),
  };
}
