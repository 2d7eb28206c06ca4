export type { OperatorProfile } from './pipeline.ts';
export * from './query.ts';
