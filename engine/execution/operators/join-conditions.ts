// What a LOOKUP JOIN asks besides equal keys. Elasticsearch puts it to the index, where a multivalue matches nothing, in silence.
import { Block, type Page } from '../../columns/index.ts';
import { columnsUsed, compile, Warnings, type EvaluationContext, type Expression } from '../../evaluation/index.ts';
import type { IndexView } from '../../store/index.ts';
import { FullText } from '../full-text.ts';
import { DOCUMENT } from '../hidden-columns.ts';
import { pick, rowRange, rowsThatAreTrue, spread } from '../rows.ts';
import { PAGE_ROWS } from '../run.ts';

/** For each row, the documents from `starts[row]` up to `ends[row]` of `documents`. */
export interface Candidates {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly documents: Int32Array;
}

function rowsThatPass(conditions: readonly Expression[], page: Page, context: EvaluationContext): Int32Array {
  const quiet = { ...context, warnings: new Warnings() };
  return conditions.reduce(
    (rows, condition) => pick(rows, rowsThatAreTrue(compile(condition, quiet)(page).take(rows))),
    rowRange(0, page.length),
  );
}

export function filteredDocuments(
  filters: readonly Expression[],
  index: IndexView,
  lookup: Page,
  context: EvaluationContext,
): Int32Array {
  const numbered = lookup.with([[DOCUMENT, new Block('int32', lookup.length, rowRange(0, lookup.length))]]);
  return rowsThatPass(filters, numbered, new FullText([index], [], context).context);
}

export function narrowed(
  { starts, ends, documents }: Candidates,
  comparisons: readonly Expression[],
  sides: readonly [left: Page, lookup: Page],
  context: EvaluationContext,
): Candidates {
  const used = new Set(comparisons.flatMap(columnsUsed));
  const [left, lookup] = sides.map((page) => page.only(used));
  const kept: number[] = [];
  const counts = new Int32Array(left.length + 1);
  for (const { rows, members } of spread(starts, ends, PAGE_ROWS)) {
    const paired = members.map((member) => (member < 0 ? -1 : documents[member]));
    for (const pair of rowsThatPass(comparisons, left.take(rows).with(lookup.take(paired).blocks), context)) {
      kept.push(paired[pair]);
      counts[rows[pair] + 1]++;
    }
    context.budget.checkValue(0, kept.length);
    context.budget.checkTime();
  }
  for (let row = 0; row < left.length; row++) counts[row + 1] += counts[row];
  return { starts: counts.subarray(0, -1), ends: counts.subarray(1), documents: Int32Array.from(kept) };
}
