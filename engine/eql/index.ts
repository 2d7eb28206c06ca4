export { parseEql } from './parse.ts';
export { planEvents, type EventOptions } from './plan.ts';
export { diagnoseEql, type EqlDiagnosis } from './diagnose.ts';
export type * as eql from './tree.ts';
