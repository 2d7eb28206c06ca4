export { parseEql } from './parse.ts';
export { planEvents, type EventOptions } from './plan.ts';
