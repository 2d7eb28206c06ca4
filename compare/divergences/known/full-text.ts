import type { Crash } from '../divergence.ts';
import { sitesNamed } from '../sites.ts';

export const zeroTermsQuery: Crash = {
  id: 'zero-terms-query',
  summary: '`MATCH` refuses its documented option `zero_terms_query`.',
  versions: ['8.19', '8.19'],
  workaround: 'Leave the option out: `none` is its default.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE MATCH(dock, "north", {"zero_terms_query": "none"}) | KEEP id',
      control: 'FROM known-crates | WHERE MATCH(dock, "north") | KEEP id',
      right: [[1]],
    },
  ],
  explains: ({ reason }, _, right) => reason === 'illegal match option [zero_terms_query]' && right.ok,
};

export const searchInStats: Crash = {
  id: 'search-in-stats',
  summary: 'A full-text function in `STATS` fails with a server error after a `LIMIT`, or inside an aggregate.',
  versions: ['8.19', '8.19'],
  workaround: 'Search in a `WHERE` right after the `FROM`.',
  reproductions: [
    {
      query: 'FROM known-crates | LIMIT 10 | STATS n = COUNT(*) WHERE MATCH(dock, "north")',
      control: 'FROM known-crates | STATS n = COUNT(*) WHERE MATCH(dock, "north")',
      right: [[1n]],
    },
    { query: 'FROM known-crates | STATS n = COUNT(MATCH(dock, "north"))', right: 400 },
  ],
  explains: ({ reason }, { sites }) =>
    /DocVector|^Index \d+ out of bounds/.test(reason) &&
    sitesNamed(sites, ':', 'match', 'match_phrase', 'qstr', 'kql').some(({ command }) => command.kind === 'stats'),
};
