export { executePolicy } from './execute-policy.ts';
export * from './parsers/index.ts';
