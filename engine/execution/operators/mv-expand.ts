import type { NodeOf } from '../../plan/index.ts';
import type { ColumnId } from '../../columns/index.ts';
import { Lease } from '../../common/index.ts';
import { spread } from '../rows.ts';
import { PAGE_ROWS, type Operator, type Run } from '../run.ts';

export function mvExpand(
  { input, output }: NodeOf<'mv_expand'>,
  { tracker, context }: Run,
  needed: ReadonlySet<ColumnId>,
): Operator {
  const copies = new Lease(context.budget);
  return function* (pages) {
    for (const given of pages) {
      const block = given.length > 0 ? given.block(input.id) : undefined;
      if (!block?.offsets) {
        yield block ? given.with([[output.id, block]]) : given;
        continue;
      }
      const others = given.only(needed);
      const page = tracker?.ranks.beforeSpreading(others, tracker.certainties.of(input.id).isSet) ?? others;
      for (const { rows, members } of spread(block.offsets, block.offsets.subarray(1), PAGE_ROWS)) {
        yield page.take(rows, copies).with([[output.id, block.takeSingles(members)]]);
        copies.release();
      }
    }
  };
}
