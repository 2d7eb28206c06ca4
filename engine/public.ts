export {
  ElasticsearchError,
  JsonNumber,
  type Answer,
  type AnswerColumn,
  type Cell,
  type Json,
  type JsonObject,
  type QueryRequest,
  type Row,
} from './common/index.ts';
export type { Clock } from './clock.ts';
export type { Dialect } from './dialect/index.ts';
export { Engine, type EngineOptions, type QueryExtras, type QueryOutput } from './engine.ts';
export type {
  Limits,
  ListenOptions,
  RestRequest,
  RestResponse,
  RunningServer,
  Stub,
  StubReply,
  StubRequest,
} from './rest/index.ts';
export type { IndexDefinition, Pipeline, PipelineContext } from './store/index.ts';
