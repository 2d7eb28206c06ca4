import { NO_SOURCE, type JsonObject } from '../common/index.ts';
import type { ColumnExpression, EvaluationContext } from '../evaluation/index.ts';
import { rowRange } from '../execution/index.ts';
import type { IndexView } from '../store/index.ts';
import { categoryTest, filterOf, type Filter } from './filter.ts';
import type { End } from './pipes.ts';
import { Scope } from './scope.ts';
import { select } from './select.ts';
import type { Events } from './tree.ts';

export interface EqlOptions {
  readonly categoryField: string;
  readonly timestampField: string;
  readonly tiebreakerField?: string;
  /** Query DSL. */
  readonly filters: readonly JsonObject[];
  readonly size: number;
  /** Which end `size` keeps in a query without pipes. */
  readonly resultPosition: End;
  readonly maxSamplesPerKey: number;
}

/** The indices and the options of one request. Its methods throw for a query that does not fit them. */
export class Search {
  readonly scope: Scope;

  constructor(
    readonly indices: readonly IndexView[],
    readonly options: EqlOptions,
    readonly context: EvaluationContext,
  ) {
    this.scope = new Scope(indices, context);
  }

  /** Gives the rows of an index that match. */
  selector({ category, condition }: Events): (index: IndexView) => Int32Array {
    const { categoryField, filters } = this.options;
    const tests = category ? [categoryTest(category, categoryField), condition] : [condition];
    const parts = tests.map((test) => filterOf(test, this.scope));
    return (index) => {
      const aliased = index.aliasFilters.length > 0 ? [{ bool: { should: index.aliasFilters } }] : [];
      const given = [...filters, ...aliased].map((query): Filter => ({ kind: 'query', query }));
      return select({ kind: 'and', parts: [...given, ...parts] }, index, rowRange(0, index.length), this.context);
    };
  }

  /** The timestamp, then the tiebreaker if there is one. */
  order(): ColumnExpression[] {
    return [this.options.timestampField, this.options.tiebreakerField]
      .filter((name) => name !== undefined)
      .map((name) => this.scope.exact(this.scope.column(name, NO_SOURCE)) as ColumnExpression);
  }
}
