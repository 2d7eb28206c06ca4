export { formatProblems, type Problem, type Result, type Run } from '../reports/index.ts';
export { checkRules, type CheckOptions, type RuleFile } from './check/check-rules.ts';
export { clusterSchema } from './schema/cluster.ts';
export { readSchema } from './schema/read-schema.ts';
export type { Schema } from './schema/schema.ts';
