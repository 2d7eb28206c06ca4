import { parseQuery, quoteName } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';

export const rowsWithoutColumns: Misreading = {
  id: 'rows-without-columns',
  summary:
    'A query that needs no field of the index loses its rows after a `DROP`, or after a `KEEP` with a `*` in it.',
  versions: ['8.16', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/pull/133405',
  workaround: '`KEEP` the columns that you want, by their whole names.',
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

export const patternWithoutFields: Misreading = {
  id: 'pattern-without-fields',
  symptomOf: 'rows-without-columns',
  summary:
    'A `KEEP` with a `*` in it, even in the name `COUNT(*)`, leaves `FROM` without rows if the query needs no field of the index.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | STATS COUNT(*) | KEEP `COUNT(*)`',
      control: 'FROM known-crates | STATS COUNT(*)',
      right: [[2n]],
    },
    {
      query: 'FROM known-crates | EVAL x = 1 | KEEP x*',
      control: 'FROM known-crates | EVAL x = 1 | KEEP x',
      right: [[1], [1]],
    },
  ],
  // The edit drops the fields too, so it explains nothing in a query that uses one.
  edits: ({ commands, indices }) => {
    const hasStar = commands.some((it) => it.kind === 'keep' && it.source.text.includes('*'));
    const names = new Set(indices.flatMap(({ fields }) => [...fields.keys()].map(quoteName)));
    if (!hasStar || names.size === 0) return [];
    return [
      {
        after: commands[0],
        inserts: parseQuery(`ROW x = 0 | WHERE false | DROP ${[...names].join()}`).commands.slice(1),
      },
    ];
  },
};
