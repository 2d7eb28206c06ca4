export type * from './definition.ts';
export * from './table.ts';
export * from './type-check.ts';
export { geometriesIntersect } from './spatial/index.ts';
export { optionsAsJson } from './search/index.ts';
