export * from './certainties.ts';
export * from './of-query.ts';
export * from './refusals.ts';
export * from './trials.ts';
export { warningDeterminacy } from './warning-places.ts';
export * from './with-data.ts';
