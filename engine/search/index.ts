export { readKql } from './kql/read-kql.ts';
export type { Kql, Text as KqlText } from './kql/tree.ts';
export type { Matches } from './scoring/run-query.ts';
export { checkFilter, mayMatchFilter, searchByDsl } from './search-by-dsl.ts';
export { searchFullText, type FullTextCall } from './search-full-text.ts';
export type { SearchContext } from './shard.ts';
export { searchValues } from './search-values.ts';
