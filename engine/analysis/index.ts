export * from './analyze.ts';
export { checkCalls } from './check-calls.ts';
export * from './fold.ts';
export type * from './plan.ts';
export * from './prune.ts';
export * from './step-parts.ts';
export * from './unbounded-sort.ts';
