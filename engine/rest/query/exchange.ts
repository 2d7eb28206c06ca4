import type { QueryRequest } from '../../common/index.ts';
import type { QueryResult } from '../../execution/index.ts';

/** The body of `POST /_query` or `POST /_query/async`. */
export interface QueryBody {
  readonly request: QueryRequest;
  readonly columnar: boolean;
  readonly profile: boolean;
  readonly includesCcsMetadata: boolean;
  readonly includesExecutionMetadata: boolean;
  readonly keepOnCompletion: boolean;
  readonly waitMillis: number | undefined;
  readonly keepAliveMillis: number | undefined;
}

export interface FinishedQuery {
  readonly body: QueryBody;
  readonly result: QueryResult;
  readonly startMillis: number;
  readonly tookNanos: number;
}
