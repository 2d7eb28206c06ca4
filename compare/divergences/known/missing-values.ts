import type { IndexView } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template, type Edit } from '../edits.ts';
import { asksForAnyValue, isFieldOf } from '../sites.ts';
import { inIndices } from '../some-indices.ts';

export const unindexedText: Misreading = {
  id: 'unindexed-text',
  summary: 'A filter that is pushed down takes a `text` field with `index: false` to be null in every document.',
  versions: ['8.16', '8.19'],
  workaround: 'Test `LENGTH(x) >= 0`.',
  reproductions: [
    {
      query: 'FROM known-places | WHERE memo IS NOT NULL | KEEP id',
      control: 'FROM known-places | LIMIT 10 | WHERE memo IS NOT NULL | KEEP id',
      right: [[1]],
    },
    { query: 'FROM known-places | WHERE memo RLIKE ".*" | KEEP id', right: [[1]] },
    { query: 'FROM known-places, known-tickets | WHERE memo IS NOT NULL | KEEP id', right: [[1], [3]] },
  ],
  edits: (suspect) =>
    suspect.sites
      .filter((site) => site.name === 'is null' || asksForAnyValue(site))
      .flatMap((site) => {
        const isUnindexed = ({ fields }: IndexView): boolean =>
          site.inputs
            .map((input) => (input.kind === 'name' ? fields.get(input.name) : undefined))
            .some((field) => field?.type === 'text' && field.mapping.index === false);
        return inIndices(suspect, isUnindexed, site, template(String(site.name === 'is null'), site.node.source));
      }),
};

const LIMITS = {
  long: ['-9223372036854775808', '9223372036854775807'],
  integer: ['-2147483648', '2147483647'],
  date_nanos: ['0::long::date_nanos', '9223372036854775807::date_nanos'],
};

export const nullTiesWithLimit: Misreading = {
  id: 'null-ties-with-limit',
  summary: 'A `SORT` that is pushed down cannot tell null from the least or the greatest value of a type.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-places | SORT oldest NULLS FIRST | LIMIT 1 | KEEP id',
      control: 'FROM known-places | LIMIT 10 | SORT oldest NULLS FIRST | LIMIT 1 | KEEP id',
      right: [[2]],
    },
    { query: 'FROM known-tickets | SORT seat, id | LIMIT 1 | KEEP id', right: [[2]], since: '8.19' },
  ],
  // Lucene chooses the rows, and those are then sorted rightly.
  edits: (suspect) =>
    suspect.commands.flatMap((sort, at) => {
      const after = suspect.commands.slice(at).find(({ kind }) => kind === 'limit');
      if (sort.kind !== 'sort' || !after) return [];
      return sort.keys.flatMap(({ value: node, descending, nullsFirst }) =>
        Object.entries(LIMITS)
          .filter(([type]) => isFieldOf(suspect, node, [type]))
          .flatMap(([, [least, greatest]]): Edit[] => {
            const becomes = template(`COALESCE(node, ${descending === nullsFirst ? greatest : least})`, node.source, {
              node,
            });
            return [
              { node, becomes },
              { node, becomes, after, inserts: [structuredClone(sort)] },
            ];
          }),
      );
    }),
};
