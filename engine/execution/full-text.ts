import { Block, type Page } from '../columns/index.ts';
import { isCallOf, type Expression } from '../evaluation/index.ts';
import { searchFullText, type FullTextCall, type Matches, type SearchContext } from '../search/index.ts';
import type { IndexView } from '../store/index.ts';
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

  /** What a condition adds to the `_score` of each row: the scores of its full-text functions that are not negated. */
  scores(condition: Expression, page: Page): Float64Array {
    const scores = new Float64Array(page.length);
    if (condition.kind === 'search' && condition.call) {
      const { matched, scores: ofDocuments } = this.matches(condition.call);
      documentsOf(page).forEach((document, row) => (scores[row] = matched[document] ? ofDocuments[document] : 0));
    } else if (isCallOf(condition, 'and', 'or')) {
      for (const part of condition.args) this.scores(part, page).forEach((score, row) => (scores[row] += score));
    }
    return scores;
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
