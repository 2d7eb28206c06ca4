import type { Load, NodeOf } from '../../plan/index.ts';
import { Block, Page, type ColumnId } from '../../columns/index.ts';
import { searchByDsl, type Matches } from '../../search/index.ts';
import { indexNotFound, type IndexView } from '../../store/index.ts';
import { loadDimensions, loadField, loadUnmapped } from '../load-field.ts';
import { rowRange, rowsWhere } from '../rows.ts';
import { DOCUMENT, RANK } from '../hidden-columns.ts';
import { PAGE_ROWS, type Operator, type Run } from '../run.ts';
import { oneRun } from '../tracking/ranks.ts';

/** Pages start small, since a LIMIT may soon have enough. */
const FIRST_PAGE_ROWS = 1024;

/** The request's filter has a share in `_score`. */
function load(index: IndexView, what: Load, filtered: Matches | undefined): Block {
  if ('field' in what && what.fromSource && !index.fields.has(what.field)) return loadUnmapped(index, what.field);
  if ('field' in what) return loadField(index, what.field, what.column.type);
  if (what.metadata === 'dimensions') return loadDimensions(index);
  if (what.metadata !== '_score') return index.metadata(what.metadata);
  return new Block('float64', index.length, filtered?.scores ?? new Float64Array(index.length));
}

/** The documents that the request's filter and the aliases' let through, unless that is all of them. */
function visibleRows(index: IndexView, filtered: Matches | undefined, { context }: Run): Int32Array | undefined {
  if (!filtered && index.aliasFilters.length === 0) return undefined;

  const aliased = index.aliasFilters.map((query) => searchByDsl(index, query, context).matched);
  return rowsWhere(
    index.length,
    (row) => filtered?.matched[row] !== 0 && (aliased.length === 0 || aliased.some((matched) => matched[row] === 1)),
  );
}

export function from(node: NodeOf<'from'>, run: Run): Operator {
  if (node.missing.length > 0) throw indexNotFound(node.missing[0]);
  return function* () {
    let firstDocument = 0;
    let pageRows = FIRST_PAGE_ROWS;
    // An index that cannot be searched fails the query, also if those before it have rows enough.
    const matches = node.indices.map((index) => node.filter && searchByDsl(index, node.filter, run.context));
    for (const [at, index] of node.indices.entries()) {
      const filtered = matches[at];
      const visible = visibleRows(index, filtered, run);
      const all = new Page(
        index.length,
        new Map(node.loads.map((what) => [what.column.id, load(index, what, filtered)])),
      );
      const length = visible?.length ?? index.length;
      for (let start = 0; start < length; start += pageRows, pageRows = Math.min(2 * pageRows, PAGE_ROWS)) {
        const end = Math.min(start + pageRows, length);
        const rows = visible?.subarray(start, end);
        const hidden: [ColumnId, Block][] = run.tracker ? [[RANK, oneRun(end - start)]] : [];
        if (run.numbersDocuments) {
          const documents = (rows ?? rowRange(start, end)).map((row) => firstDocument + row);
          hidden.push([DOCUMENT, new Block('int32', documents.length, documents)]);
        }
        yield (rows ? all.take(rows) : all.slice(start, end)).with(hidden);
      }
      firstDocument += index.length;
    }
  };
}

export function oneRow({ tracker }: Run): Operator {
  return () => [new Page(1, new Map(tracker ? [[RANK, oneRun(1, true)]] : []))];
}
