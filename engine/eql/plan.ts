import { NO_SOURCE, parsingError, type JsonObject } from '../common/index.ts';
import type { ColumnExpression, EvaluationContext } from '../evaluation/index.ts';
import { rowRange } from '../execution/index.ts';
import type { IndexView } from '../store/index.ts';
import { filterOf, type Filter } from './filter.ts';
import { Scope } from './scope.ts';
import { select } from './select.ts';
import type * as tree from './tree.ts';

type End = 'head' | 'tail';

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

interface Cut {
  readonly end: End;
  readonly count: number;
}

function cutOf({ source, name, args }: tree.Pipe): Cut {
  if (name !== 'head' && name !== 'tail') throw parsingError(source, `Pipe [${name}] is not supported`);
  if (args.length !== 1)
    throw parsingError(source, `Pipe [${name}] expects exactly one argument but found [${args.length}]`);
  const { text } = args[0].source;
  if (/^\d+$/.test(text) && Number(text) < 2 ** 31) return { end: name, count: Number(text) };
  throw parsingError(args[0].source, `Pipe [${name}] expects a positive integer but found [${text}]`);
}

function windowOf(cuts: readonly Cut[], matches: number): [start: number, end: number] {
  let [start, stop] = [0, matches];
  for (const { end, count } of cuts) {
    if (end === 'head') stop = Math.min(stop, start + count);
    else start = Math.max(start, stop - count);
  }
  return [start, stop];
}

function categoryTest({ source, name }: NonNullable<tree.EventQuery['category']>, field: string): tree.Expression {
  const args: tree.Expression[] = [
    { kind: 'field', source, name: field, isOptional: false },
    { kind: 'literal', source, value: name },
  ];
  return { kind: 'operation', source, name: '==', args };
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
