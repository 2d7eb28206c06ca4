import { DEFAULT_DIALECT, type Answer, type Dialect, type QueryRequest } from './common/index.ts';
import { answerQuery, type QueryOptions } from './execution/index.ts';
import {
  createCluster,
  DEFAULT_LIMITS,
  dispatch,
  listen,
  queryOptionsOf,
  type Cluster,
  type Limits,
  type ListenOptions,
  type RestRequest,
  type RestResponse,
  type RunningServer,
} from './rest/index.ts';
import { Store, type Catalog } from './store/index.ts';

export interface EngineOptions {
  readonly dialect?: Dialect;
  readonly limits?: Partial<Limits>;
}

/** An Elasticsearch in memory. */
export class Engine {
  private cluster: Cluster;

  constructor({ dialect = DEFAULT_DIALECT, limits }: EngineOptions = {}) {
    this.cluster = createCluster(dialect, { ...DEFAULT_LIMITS, ...limits }, new Store(dialect));
  }

  get dialect(): Dialect {
    return this.cluster.dialect;
  }

  /** What its queries see. */
  get catalog(): Catalog {
    return this.cluster.store;
  }

  /** An engine with the same data, whose changes are its own. An index is copied only when either first writes to it. */
  fork(): Engine {
    const { dialect, limits, store } = this.cluster;
    const fork = new Engine();
    fork.cluster = createCluster(dialect, limits, store.fork());
    return fork;
  }

  /** Answers a REST request. A failure is a response, never a rejection. */
  request(request: RestRequest): Promise<RestResponse> {
    return dispatch(this.cluster, request);
  }

  /** Answers REST requests over HTTP. */
  listen(options: ListenOptions = {}): Promise<RunningServer> {
    return listen(this.cluster, options);
  }

  /** Answers a query. A failure is an answer, never an exception. */
  answer(request: QueryRequest, options: Omit<QueryOptions, 'dialect'> = {}): Answer {
    return answerQuery(this.cluster.store, request, { ...queryOptionsOf(this.cluster), ...options });
  }
}
