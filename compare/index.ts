export type { Answer, AnswerColumn, Cell, Failure, QueryRequest, Row, Success } from '../engine/index.ts';
export * from './verdict.ts';
