export { explain } from './explain.ts';
export { DIVERGENCES } from './known/index.ts';
