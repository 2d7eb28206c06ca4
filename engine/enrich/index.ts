export { executePolicy } from './execute-policy.ts';
