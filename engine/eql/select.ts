import { Page, type ColumnId } from '../columns/index.ts';
import { ElasticsearchError } from '../common/index.ts';
import { compile, descendants, Warnings, type EvaluationContext } from '../evaluation/index.ts';
import { loadField, PAGE_ROWS, pick, spread } from '../execution/index.ts';
import { searchByDsl } from '../search/index.ts';
import type { IndexView } from '../store/index.ts';
import type { Filter } from './filter.ts';

/** Some documents, and the row in the index of each. */
interface Batch {
  readonly page: Page;
  readonly rows: Int32Array;
}

/** Repeats each document for every choice of one value from each of the columns. */
function* singleValued(batch: Batch, columns: readonly ColumnId[]): Iterable<Batch> {
  const id = columns.find((column) => batch.page.block(column).offsets);
  if (id === undefined) return yield batch;
  const block = batch.page.block(id);
  const offsets = block.offsets as Int32Array;
  for (const { rows, members } of spread(offsets, offsets.subarray(1), PAGE_ROWS)) {
    const values = block.takeSingles(members);
    yield* singleValued({ page: batch.page.take(rows).with([[id, values]]), rows: pick(batch.rows, rows) }, columns);
  }
}

function selectByScript(
  { expression, wanted }: Extract<Filter, { kind: 'script' }>,
  index: IndexView,
  candidates: Int32Array,
  context: EvaluationContext,
): Int32Array {
  const warnings = new Warnings();
  const evaluate = compile(expression, { ...context, warnings });
  const columns = descendants(expression).filter((part) => part.kind === 'column');
  const all = new Page(index.length, new Map(columns.map(({ id, name, type }) => [id, loadField(index, name, type)])));
  const matched = new Uint8Array(index.length);
  for (let start = 0; start < candidates.length; start += PAGE_ROWS) {
    const some = candidates.subarray(start, start + PAGE_ROWS);
    for (const { page, rows } of singleValued({ page: all.take(some), rows: some }, [...all.blocks.keys()])) {
      const outcome = evaluate(page);
      for (let row = 0; row < page.length; row++) if (outcome.get(row) === wanted) matched[rows[row]] = 1;
      context.budget.checkTime();
    }
  }
  // What gives a null and a warning in ES|QL fails the search here. The first text is only a heading.
  const [, failure] = warnings.texts.keys();
  if (failure !== undefined) throw new ElasticsearchError(400, 'script_exception', failure);
  return candidates.filter((row) => matched[row] === 1);
}

/** Like Lucene, tries a script only on the documents that the cheaper parts leave open. */
function cheapestFirst(parts: readonly Filter[]): Filter[] {
  const hasScript = (filter: Filter): boolean =>
    'parts' in filter ? filter.parts.some(hasScript) : filter.kind === 'script';
  return [...parts.filter((part) => !hasScript(part)), ...parts.filter(hasScript)];
}

function without(rows: Int32Array, removed: Int32Array): Int32Array {
  let next = 0;
  return rows.filter((row) => {
    if (row !== removed[next]) return true;
    next++;
    return false;
  });
}

/** Those of the candidates that pass. Both are ascending rows of the index. */
export function select(
  filter: Filter,
  index: IndexView,
  candidates: Int32Array,
  context: EvaluationContext,
): Int32Array {
  context.budget.checkTime();
  switch (filter.kind) {
    case 'and':
      return cheapestFirst(filter.parts).reduce((rows, part) => select(part, index, rows, context), candidates);
    case 'or': {
      const failing = (rows: Int32Array, part: Filter): Int32Array => without(rows, select(part, index, rows, context));
      return without(candidates, cheapestFirst(filter.parts).reduce(failing, candidates));
    }
    case 'query': {
      const { matched } = searchByDsl(index, filter.query, context);
      return candidates.filter((row) => matched[row] === 1);
    }
    case 'script':
      return selectByScript(filter, index, candidates, context);
  }
}
