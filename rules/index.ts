export { mayHoldQueries, readSavedQueries } from './read/read-queries.ts';
export type { Place, SavedQueries, SavedQuery } from './read/saved-query.ts';
