import type { NodeOf } from '../../plan/index.ts';
import { Block, blockOf } from '../../columns/index.ts';
import { BYTES_PER_LISTED_VALUE, unsupported } from '../../common/index.ts';
import { pageByPage, type Operator, type Run } from '../run.ts';

/** A row gets the values of all the documents that match it. */
export function enrich({ policy, key, loads, source }: NodeOf<'enrich'>, { context }: Run): Operator {
  if (!policy || !key) throw new Error('The policy was taken on trust');
  const unreadable = policy.enrichFields.find(
    ({ name, unsupportedMapping }) => unsupportedMapping && loads.some(({ field }) => field === name),
  );
  if (unreadable) throw unsupported(`${unreadable.unsupportedMapping} on the field [${unreadable.name}]`);
  if (key.type === 'null')
    return pageByPage((page) => page.with(loads.map(({ column }) => [column.id, Block.ofNulls(page.length)])));
  // A key of the wrong type is refused even if there are no rows.
  policy.match(blockOf(key.type, []), key.type);
  return pageByPage((page) => {
    const matches = policy.match(page.block(key.id), key.type, ({ javaClass, message }) =>
      context.warnings.addFailure(source, javaClass, message),
    );
    let listed = 0;
    return page.with(
      loads.map(({ column, field }) => {
        if (column.type === 'unsupported') return [column.id, Block.ofNulls(page.length)];
        const values = policy.column(field);
        for (const documents of matches) for (const document of documents) listed += values.count(document);
        context.budget.checkRoom(listed * BYTES_PER_LISTED_VALUE);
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
