import { pipelineOf, type PlanNode } from '../plan/index.ts';
import { Block, Page } from '../columns/index.ts';
import {
  argumentsOf,
  compile,
  descendants,
  isCallOf,
  Warnings,
  type EvaluationContext,
  type Expression,
} from '../evaluation/index.ts';
import { searchFullText, type FullTextCall, type Matches } from '../search/index.ts';
import type { IndexView } from '../store/index.ts';
import { keepNearest, neighbourhoodOf } from './nearest.ts';
import { loadField } from './load-field.ts';
import { rowRange, rowsThatAreTrue } from './rows.ts';
import { DOCUMENT } from './hidden-columns.ts';

/** The indices whose documents a source gives, in the order in which those are numbered. */
export function indicesOf(last: PlanNode): readonly IndexView[] {
  const [source] = pipelineOf(last);
  return source.kind === 'from' ? source.indices : source.inputs.flatMap(indicesOf);
}

/** Runs each full-text function of a query once, on all of FROM's documents. */
export class FullText {
  private readonly found = new Map<FullTextCall, Matches>();

  /** The query's, able to evaluate full-text functions. */
  readonly context: EvaluationContext;

  constructor(
    private readonly indices: readonly IndexView[],
    private readonly nodes: readonly PlanNode[],
    context: EvaluationContext,
  ) {
    this.context = { ...context, search: (call) => this.evaluator(call) };
  }

  /**
   * What a condition adds to the `_score` of each row: the scores of the full-text functions that make it true.
   * Rows for which a required condition is false get no score that means anything.
   */
  scorer(condition: Expression, isRequired = true): (page: Page) => Float64Array {
    if (condition.kind === 'search' && condition.call && !condition.searchesValues) {
      const { scores } = this.matches(condition.call);
      return (page) => Float64Array.from(documentsOf(page), (document) => scores[document] ?? 0);
    }
    const [first] = argumentsOf(condition);
    if (isCallOf(condition, 'not') && isCallOf(first, 'not')) return this.scorer(first.args[0], isRequired);
    if (!isCallOf(condition, 'and', 'or')) return (page) => new Float64Array(page.length);
    const isAnd = condition.definition.name === 'and';
    const parts = condition.args.map((part) => this.scorer(part, isRequired && isAnd));
    const test = isAnd && !isRequired ? this.compileQuietly(condition) : undefined;
    return (page) => {
      const sums = new Float64Array(page.length);
      const rows = test ? rowsThatAreTrue(test(page)) : rowRange(0, page.length);
      for (const scores of parts.map((part) => part(page))) for (const row of rows) sums[row] += scores[row];
      return sums;
    };
  }

  private evaluator(call: FullTextCall): (page: Page) => Block {
    const { matched } = this.matches(call);
    return (page) =>
      new Block(
        'boxed',
        page.length,
        Array.from(documentsOf(page), (document) => matched[document] === 1),
      );
  }

  /** For a second look at a condition, which raises its warnings where it filters. */
  private compileQuietly(condition: Expression): (page: Page) => Block {
    return compile(condition, { ...this.context, warnings: new Warnings() });
  }

  /** Whether all conditions hold for a document of an index, whose first document has the number `first`. */
  private allowedBy(conditions: readonly Expression[], index: IndexView, first: number): (document: number) => boolean {
    const blocks = new Map([[DOCUMENT, new Block('int32', index.length, rowRange(first, first + index.length))]]);
    for (const node of conditions.flatMap((condition) => descendants(condition))) {
      if (node.kind === 'column' && node.field) blocks.set(node.id, loadField(index, node.field, node.type));
    }
    const verdicts = conditions.map((condition) => this.compileQuietly(condition)(new Page(index.length, blocks)));
    return (document) => verdicts.every((verdict) => verdict.get(document) === true);
  }

  private matches(call: FullTextCall): Matches {
    let all = this.found.get(call);
    if (all) return all;
    const length = this.indices.reduce((sum, index) => sum + index.length, 0);
    all = { matched: new Uint8Array(length), scores: new Float64Array(length) };
    const nearest = call.name === 'knn' ? neighbourhoodOf(call, this.nodes) : undefined;
    let first = 0;
    for (const index of this.indices) {
      const { matched, scores } = searchFullText(index, call, this.context);
      if (nearest) keepNearest({ matched, scores }, nearest.k, this.allowedBy(nearest.prefilters, index, first));
      all.matched.set(matched, first);
      all.scores.set(scores, first);
      first += index.length;
    }
    this.found.set(call, all);
    return all;
  }
}

function documentsOf(page: Page): Int32Array {
  return (page.blocks.get(DOCUMENT)?.values as Int32Array | undefined) ?? new Int32Array(page.length).fill(-1);
}
