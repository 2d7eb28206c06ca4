export { diagnoseEql, type EqlDiagnosis } from './diagnose.ts';
export type { Key, Matches, Place } from './groups.ts';
export { parseEql } from './parse.ts';
export { windowOf } from './pipes.ts';
export { findSamples } from './samples.ts';
export { Search, type EqlOptions } from './search.ts';
export { findSequences } from './sequences.ts';
export type * as eql from './tree.ts';
