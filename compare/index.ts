export type { Answer, AnswerColumn, Cell, Failure, QueryRequest, Row, Success } from '../engine/index.ts';
export { determinacyOfQuery, JsonNumber, parseJsonKeepingNumbers, stringifyJson } from '../engine/index.ts';
export { isMultivalue, showCell } from './cells.ts';
export * from './compare-answers.ts';
export { describeDivergence, type KnownBug } from './divergences/index.ts';
export { problemsOf } from './failures.ts';
export * from './features.ts';
export type * from './options.ts';
export * from './verdict.ts';
