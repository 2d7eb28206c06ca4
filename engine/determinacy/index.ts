export { nameOf as nameOfField } from './flow.ts';
export * from './of-query.ts';
