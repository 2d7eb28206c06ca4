import {
  ElasticsearchError,
  type Answer,
  type AnswerColumn,
  type Cell,
  type QueryRequest,
  type Row,
} from './common/index.ts';
import { DEFAULT_DIALECT, type Dialect } from './dialect/index.ts';
import { answerQuery, checkQuery, runQuery, type QueryOptions } from './execution/index.ts';
import {
  checkedRequest,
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
import { loadDocuments, Store, type Catalog, type IndexDefinition } from './store/index.ts';

export interface EngineOptions {
  readonly dialect?: Dialect;
  readonly limits?: Partial<Limits>;
}

/** What a request may hold besides its query: `params`, `filter`, `locale` and `time_zone`. */
export type QueryExtras = Omit<QueryRequest, 'query'>;

export interface QueryOutput {
  readonly columns: readonly AnswerColumn[];
  readonly rows: readonly Row[];
  /** The same rows, as objects. */
  readonly records: readonly Readonly<Record<string, Cell>>[];
  readonly warnings: readonly string[];
}

/** An Elasticsearch in memory. */
export class Engine {
  private cluster: Cluster;

  constructor({ dialect = DEFAULT_DIALECT, limits = {} }: EngineOptions = {}) {
    const given = Object.entries(limits).filter(([, limit]) => limit !== undefined);
    this.cluster = createCluster(dialect, { ...DEFAULT_LIMITS, ...Object.fromEntries(given) }, new Store(dialect));
  }

  get dialect(): Dialect {
    return this.cluster.dialect;
  }

  /** What its queries see. */
  get catalog(): Catalog {
    return this.cluster.store;
  }

  /**
   * Adds documents to an index. With a definition, or if there is no such index, it is created first.
   * A member `_id` is a document's id. Throws an ElasticsearchError at the first document that is refused.
   */
  load(index: string, documents: Iterable<object>, definition?: IndexDefinition): this {
    loadDocuments(this.cluster.store, index, documents, definition, this.cluster.limits.storeBytes);
    return this;
  }

  /** Runs a query. Throws an ElasticsearchError. */
  query(query: string, extras: QueryExtras = {}): QueryOutput {
    const request = checkedRequest({ ...extras, query }, this.dialect);
    const { columns, rows, warnings } = runQuery(this.catalog, request, queryOptionsOf(this.cluster));
    const records = rows.map((row) => Object.fromEntries(columns.map(({ name }, i) => [name, row[i]])));
    return { columns, rows, records, warnings };
  }

  /** Checks a query against the mappings without running it, and gives its columns. Throws an ElasticsearchError. */
  check(query: string, extras: QueryExtras = {}): readonly AnswerColumn[] {
    return checkQuery(this.catalog, checkedRequest({ ...extras, query }, this.dialect), queryOptionsOf(this.cluster));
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
    try {
      return answerQuery(this.catalog, checkedRequest(request, this.dialect), {
        ...queryOptionsOf(this.cluster),
        ...options,
      });
    } catch (error) {
      if (!(error instanceof ElasticsearchError)) throw error;
      return { ok: false, status: error.status, type: error.type, reason: error.message };
    }
  }
}
