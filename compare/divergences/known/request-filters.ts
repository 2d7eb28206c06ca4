import { isJsonObject } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';

export const ignoredShould: Misreading = {
  id: 'ignored-should',
  summary:
    "A request's `filter` that is a `bool` of `should` clauses lets every document through once the query pushes down a filter of its own, as `WHERE` and most aggregates do.",
  versions: ['8.16', '8.19'],
  workaround: 'Give the `bool` a `minimum_should_match` of 1.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id > 0 | KEEP id',
      filter: { bool: { should: [{ term: { dock: 'north' } }] } },
      control: 'FROM known-crates | KEEP id',
      right: [[1]],
    },
  ],
  edits: ({ filter, commands }) => {
    const bool = filter?.bool;
    const pushesDown = commands.some(({ kind }) => kind === 'where' || kind === 'stats');
    if (!pushesDown || !isJsonObject(bool) || !bool.should || bool.must || bool.filter) return [];
    return [{ filter: { bool: { ...bool, filter: { match_all: {} } } } }];
  },
};
