export * from './passes.ts';
export * from './query-facts.ts';
