import { concatPages } from '../../columns/index.ts';
import { unsupported } from '../../common/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import { rowsWhere } from '../rows.ts';
import { gather, inPages, type Operator, type Run } from '../run.ts';

type Vector = readonly number[];

/** The inner product, scaled to be positive, as a `dense_vector` with the similarity `max_inner_product` scores. */
function similarity(a: Vector, b: Vector): number {
  if (a.length !== b.length) throw unsupported('MMR of vectors with different dimensions');
  const product = Math.fround(a.reduce((sum, value, i) => sum + value * b[i], 0));
  return product < 0 ? 1 / (1 - product) : product + 1;
}

/** Maximal marginal relevance: picks, one by one, the row that is most like the query and least like those picked. */
export function mmr({ field, vector: query, count, lambda }: NodeOf<'mmr'>, run: Run): Operator {
  return function* (input) {
    const pages = yield* gather(input, run);
    if (pages.length === 0) return;
    const page = concatPages(pages);
    const candidates = Array.from({ length: page.length }, (_, row) => {
      const vector = page.block(field.id).list(row) as number[];
      return { row, vector, relevance: query && vector.length > 0 ? similarity(vector, query) : 0, overlap: 0 };
    }).filter(({ vector }) => vector.length > 0);
    const picked = new Set<number>();
    while (picked.size < count && candidates.length > 0) {
      const scores = candidates.map(({ relevance, overlap }) =>
        picked.size === 0 ? relevance : lambda * relevance - (1 - lambda) * overlap,
      );
      const [best] = candidates.splice(scores.indexOf(scores.reduce((a, b) => Math.max(a, b))), 1);
      picked.add(best.row);
      for (const other of candidates) other.overlap = Math.max(other.overlap, similarity(other.vector, best.vector));
      run.context.budget.checkTime();
    }
    yield* inPages(page.take(rowsWhere(page.length, (row) => picked.has(row))));
  };
}
