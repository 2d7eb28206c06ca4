export * from './node-parts.ts';
export type * from './plan.ts';
export * from './tree.ts';
