import type { StepOf } from '../../analysis/index.ts';
import { Block, blockOf } from '../../columns/index.ts';
import { unsupported } from '../../common/index.ts';
import { pageByPage, type Operator, type Run } from '../run.ts';

/** A row gets the values of all the documents that match it. */
export function enrich({ policy, key, loads, source }: StepOf<'enrich'>, { context }: Run): Operator {
  const unreadable = policy.enrichFields.find(
    ({ name, beyondEngine }) => beyondEngine && loads.some(({ field }) => field === name),
  );
  if (unreadable) throw unsupported(`${unreadable.beyondEngine} on the field [${unreadable.name}]`);
  // A key of the wrong type is refused even if there are no rows.
  policy.match(blockOf(key.type, []), key.type);
  return pageByPage((page) => {
    const matches = policy.match(page.block(key.id), key.type, ({ javaClass, message }) =>
      context.warnings.addFailure(source, javaClass, message),
    );
    return page.with(
      loads.map(({ column, field }) => {
        if (column.type === 'unsupported') return [column.id, Block.ofNulls(page.length)];
        const values = policy.column(field);
        return [
          column.id,
          blockOf(
            column.type,
            matches.map((documents) => documents.flatMap((document) => values.list(document))),
          ),
        ];
      }),
    );
  });
}
