import { Block, type Page } from '../columns/index.ts';
import {
  argumentsOf,
  compile,
  isCallOf,
  Warnings,
  type EvaluationContext,
  type Expression,
} from '../evaluation/index.ts';
import { searchFullText, type FullTextCall, type Matches, type SearchContext } from '../search/index.ts';
import type { IndexView } from '../store/index.ts';
import { rowRange, rowsThatAreTrue } from './rows.ts';
import { DOCUMENT } from './run.ts';

/** Runs each full-text function of a query once, on all of FROM's documents. */
export class FullText {
  private readonly found = new Map<FullTextCall, Matches>();

  constructor(
    private readonly indices: readonly IndexView[],
    private readonly context: SearchContext,
  ) {}

  evaluator(call: FullTextCall): (page: Page) => Block {
    const { matched } = this.matches(call);
    return (page) =>
      new Block(
        'boxed',
        page.length,
        Array.from(documentsOf(page), (document) => matched[document] === 1),
      );
  }

  /**
   * What a condition adds to the `_score` of each row: the scores of the full-text functions that make it true.
   * Rows for which a required condition is false get no score that means anything.
   */
  scorer(condition: Expression, context: EvaluationContext, isRequired = true): (page: Page) => Float64Array {
    if (condition.kind === 'search' && condition.call) {
      const { scores } = this.matches(condition.call);
      return (page) => Float64Array.from(documentsOf(page), (document) => scores[document]);
    }
    const [first] = argumentsOf(condition);
    if (isCallOf(condition, 'not') && isCallOf(first, 'not')) return this.scorer(first.args[0], context, isRequired);
    if (!isCallOf(condition, 'and', 'or')) return (page) => new Float64Array(page.length);
    const isAnd = condition.definition.name === 'and';
    const parts = condition.args.map((part) => this.scorer(part, context, isRequired && isAnd));
    // The condition raises its warnings where it filters.
    const test = isAnd && !isRequired ? compile(condition, { ...context, warnings: new Warnings() }) : undefined;
    return (page) => {
      const sums = new Float64Array(page.length);
      const rows = test ? rowsThatAreTrue(test(page)) : rowRange(0, page.length);
      for (const scores of parts.map((part) => part(page))) for (const row of rows) sums[row] += scores[row];
      return sums;
    };
  }

  private matches(call: FullTextCall): Matches {
    let all = this.found.get(call);
    if (all) return all;
    const length = this.indices.reduce((sum, index) => sum + index.length, 0);
    all = { matched: new Uint8Array(length), scores: new Float64Array(length) };
    let first = 0;
    for (const index of this.indices) {
      const { matched, scores } = searchFullText(index, call, this.context);
      all.matched.set(matched, first);
      all.scores.set(scores, first);
      first += index.length;
    }
    this.found.set(call, all);
    return all;
  }
}

function documentsOf(page: Page): Int32Array {
  return page.block(DOCUMENT).values as Int32Array;
}
