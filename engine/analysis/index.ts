export type { Findings } from './analysis.ts';
export * from './analyze.ts';
export * from './constants.ts';
export { bindFullText } from './full-text.ts';
export * from './schema.ts';
