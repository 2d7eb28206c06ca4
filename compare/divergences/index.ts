export { bugsMetBy } from './bugs-met.ts';
export { describeDivergence, type KnownBug } from './describe.ts';
export { explain } from './explain.ts';
export { DIVERGENCES } from './known/index.ts';
