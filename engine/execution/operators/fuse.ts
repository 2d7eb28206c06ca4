import { blockOf, concatPages, Page, type Block, type ColumnId } from '../../columns/index.ts';
import { unsupported } from '../../common/index.ts';
import { valueFingerprint } from '../../evaluation/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import type { Value } from '../../types/index.ts';
import { RANK } from '../hidden-columns.ts';
import { gather, inPages, type Operator, type Run } from '../run.ts';
import { oneRun } from '../tracking/ranks.ts';

function rowsByKey(blocks: readonly Block[], length: number): number[][] {
  const groups = new Map<string, number[]>();
  for (let row = 0; row < length; row++) {
    const key = valueFingerprint(blocks.map((block) => block.get(row)));
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups.values()];
}

/** What each row adds to its document's score: by its rank within its group, or by its own score. */
function sharesOf({ score, group, method, weights }: NodeOf<'fuse'>, page: Page): Float64Array {
  const [scores, groups] = [page.block(score.input.id), page.block(group.id)];
  const shares = new Float64Array(page.length);
  for (const rows of rowsByKey([groups], page.length)) {
    const weight = weights.get(String(groups.get(rows[0]))) ?? 1;
    const own = rows.map((row) => Number(scores.get(row)));
    const [least, most] = [own.reduce((a, b) => Math.min(a, b)), own.reduce((a, b) => Math.max(a, b))];
    rows.forEach((row, rank) => {
      if ('rankConstant' in method) shares[row] = weight / (method.rankConstant + rank + 1);
      else
        shares[row] =
          weight * (method.scales ? (most === least ? 0 : (own[rank] - least) / (most - least)) : own[rank]);
    });
  }
  return shares;
}

/** Merges the rows that have the same keys. */
export function fuse(node: NodeOf<'fuse'>, run: Run): Operator {
  const { score, group, keys, merged } = node;
  return function* (input) {
    const pages = yield* gather(input, run);
    if (pages.length === 0) return;
    const page = concatPages(pages);
    for (const { id, name } of [group, ...keys, ...('scales' in node.method ? [score.input] : [])]) {
      for (let row = 0; row < page.length; row++)
        if (page.block(id).count(row) !== 1) throw unsupported(`FUSE by a null or a multivalue in [${name}]`);
    }
    const shares = sharesOf(node, page);
    const documents = rowsByKey(
      keys.map(({ id }) => page.block(id)),
      page.length,
    );
    const blocks = new Map<ColumnId, Block>();
    blocks.set(
      score.output.id,
      blockOf(
        'double',
        documents.map((rows) => rows.reduce((sum, row) => sum + shares[row], 0)),
      ),
    );
    for (const {
      input: { id },
      output,
      takesAll,
    } of merged) {
      const block = page.block(id);
      const valueOf = (rows: readonly number[]): Value =>
        takesAll && output.type !== 'dense_vector'
          ? [...new Map(rows.flatMap((row) => block.list(row)).map((it) => [valueFingerprint(it), it])).values()]
          : block.get(rows.find((row) => block.count(row) > 0) ?? rows[0]);
      blocks.set(output.id, blockOf(output.type, documents.map(valueOf)));
    }
    if (run.tracker) blocks.set(RANK, oneRun(documents.length));
    yield* inPages(new Page(documents.length, blocks));
  };
}
