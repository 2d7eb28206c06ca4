import { nameOfField, parseQuery, quoteName } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';

export const groupsOfSkippedAggregate: Misreading = {
  id: 'groups-of-skipped-aggregate',
  summary:
    '`STATS … BY` gives one row instead of one for each group if no key is used later, and its aggregates have a filter that is never true.',
  versions: ['8.19', '8.19'],
  workaround: 'Keep a key of the groups in the answer.',
  reproductions: [
    {
      query: 'FROM known-crates | STATS x = MAX(kg) WHERE false BY id | KEEP x',
      control: 'FROM known-crates | STATS x = MAX(kg) WHERE id > 9 BY id | KEEP x',
      right: [[null], [null]],
    },
  ],
  // The edit makes a multivalue of each key, so it explains nothing in a query that uses one.
  edits: ({ commands, constants }) =>
    commands.flatMap((after) => {
      if (after.kind !== 'stats' || after.by.length === 0) return [];
      if (!after.aggregates.some(({ where }) => where && constants.mayBe(where) && constants.of(where)?.value !== true))
        return [];
      const merged = [...after.aggregates, ...after.by]
        .map((it) => quoteName(nameOfField(it)))
        .map((name) => `${name} = VALUES(${name})`);
      return { after, inserts: parseQuery(`ROW x = 0 | STATS ${merged.join()}`).commands.slice(1) };
    }),
};
