import type { CompareOptions, Comparison } from '../../compare/index.ts';
import type { Answer, QueryRequest } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import type { Sources } from '../data/shadow-data.ts';
import type { Observed } from '../decode/response.ts';
import type { Exchange } from '../traffic/exchange.ts';

/** A request that both sides can answer. Each query language makes its own; the judge knows no other. */
export interface Question {
  readonly language: 'esql' | 'eql';
  readonly request: QueryRequest;
  readonly sources: Sources;
  /** A question of the same indices, with the same options. */
  with(request: QueryRequest): Question;
  /** What the primary told the client. */
  read(exchange: Exchange<unknown>, isColumnar: boolean): Observed;
  /** Only the engine can be told the time. */
  ask(target: Target, time: number): Promise<Answer>;
  compare(answers: readonly [primary: Answer, shadow: Answer], options: Omit<CompareOptions, 'request'>): Comparison;
}
