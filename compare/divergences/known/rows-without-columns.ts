import { parseQuery } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';

export const rowsWithoutColumns: Misreading = {
  id: 'rows-without-columns',
  summary: 'A `DROP` that leaves no column, or none that the query needs from the index, drops the rows as well.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/pull/133405',
  reproductions: [
    {
      query: 'FROM known-crates | KEEP kg | DROP kg | EVAL one = 1',
      control: 'FROM known-crates | EVAL one = 1 | KEEP one',
      right: [[1], [1]],
    },
    {
      query: 'FROM known-crates | DROP id | EVAL kg = 2 | STATS n = COUNT(*) BY kg',
      control: 'FROM known-crates | EVAL kg = 2 | STATS n = COUNT(*) BY kg',
      right: [[2n, 2]],
    },
  ],
  // The edit leaves no column either, so it explains nothing in a query that goes on to use one.
  edits: ({ commands }) =>
    commands
      .filter(({ kind }) => kind === 'drop')
      .map((after) => ({
        after,
        inserts: parseQuery('ROW x = 0 | WHERE false | EVAL x = 0 | KEEP x | DROP x').commands.slice(1),
      })),
};
