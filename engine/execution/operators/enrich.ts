import type { StepOf } from '../../analysis/index.ts';
import { Block, blockOf } from '../../columns/index.ts';
import { pageByPage, type Operator } from '../run.ts';

/** A row gets the values of all the documents that match it. */
export function enrich({ policy, key, loads }: StepOf<'enrich'>): Operator {
  return pageByPage((page) => {
    const matches = policy.match(page.block(key.id), key.type);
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
