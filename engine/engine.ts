import { DEFAULT_DIALECT, unsupported, type Answer, type Dialect, type QueryRequest } from './common/index.ts';
import type { QueryOptions } from './execution/index.ts';
import type { RestRequest, RestResponse } from './rest/index.ts';

export interface EngineOptions {
  readonly dialect?: Dialect;
}

/** An Elasticsearch in memory. */
export class Engine {
  readonly dialect: Dialect;

  constructor(options: EngineOptions = {}) {
    this.dialect = options.dialect ?? DEFAULT_DIALECT;
  }

  /** Answers a REST request. A failure is a response, never a rejection. */
  request(_request: RestRequest): Promise<RestResponse> {
    throw unsupported('REST');
  }

  /** Answers a query. A failure is an answer, never an exception. */
  answer(_request: QueryRequest, _options: Omit<QueryOptions, 'dialect'> = {}): Answer {
    throw unsupported('queries');
  }
}
