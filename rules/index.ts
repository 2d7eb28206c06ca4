export { mayHoldQueries, readSavedQueries } from './read/read-queries.ts';
export type { Place, SavedQueries, SavedQuery } from './read/saved-query.ts';
export { checkRules, type RuleFile } from './check/check-rules.ts';
export { mayHoldRules } from './read/read-rules.ts';
export { clusterSchema } from './schema/cluster.ts';
export { readSchema } from './schema/read-schema.ts';
export type { Schema } from './schema/schema.ts';
