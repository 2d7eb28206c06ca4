import { clockOf, type Clock } from './clock.ts';
import {
  ElasticsearchError,
  isJsonArray,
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
  type Stub,
} from './rest/index.ts';
import { loadDocuments, Store, type Catalog, type IndexDefinition, type Pipeline } from './store/index.ts';

export interface EngineOptions {
  readonly dialect?: Dialect;
  readonly limits?: Partial<Limits>;
  /** What `NOW()` and date math take for the present. By default, the system's time. */
  readonly now?: Clock;
  /** No write is searchable before a refresh, so that a forgotten one fails. */
  readonly strictRefresh?: boolean;
  /** With `number`, `query` gives a long as a number where that is exact, and as a bigint elsewhere. */
  readonly longs?: 'bigint' | 'number';
}

/** What a request may hold besides its query: `params`, `filter`, `locale` and `time_zone`. */
export type QueryExtras = Omit<QueryRequest, 'query' | 'filter'> & {
  readonly filter?: QueryRequest['filter'] | object;
};

export interface QueryOutput<Fields = Readonly<Record<string, Cell>>> {
  readonly columns: readonly AnswerColumn[];
  readonly rows: readonly Row[];
  /** The same rows, as objects. */
  readonly records: readonly Fields[];
  readonly warnings: readonly string[];
}

function withNumbers(cell: Cell): Cell {
  if (isJsonArray(cell)) return cell.map(withNumbers);
  return typeof cell === 'bigint' && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
}

/** An Elasticsearch in memory. */
export class Engine {
  private cluster: Cluster;
  private readonly longs: EngineOptions['longs'];

  constructor({ dialect = DEFAULT_DIALECT, limits = {}, now, strictRefresh = false, longs }: EngineOptions = {}) {
    const given = Object.entries(limits).filter(([, limit]) => limit !== undefined);
    this.cluster = createCluster(dialect, { ...DEFAULT_LIMITS, ...Object.fromEntries(given) }, new Store(dialect));
    this.cluster.store.conduct = { clock: clockOf(now), strictRefresh, pipelines: new Map() };
    this.longs = longs;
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
    return this.checkpoint();
  }

  /** Makes the present data what `reset` goes back to, as `load` and `fork` do. */
  checkpoint(): this {
    this.cluster.checkpoint.set();
    return this;
  }

  /** Undoes what requests have changed since the checkpoint. A server goes on listening; stubs and the clock stay. */
  reset(): this {
    this.cluster.checkpoint.restore();
    return this;
  }

  /** Sets the clock; without an argument, back to the system's. */
  setNow(now?: Clock): this {
    const { store } = this.cluster;
    store.conduct = { ...store.conduct, clock: clockOf(now) };
    return this;
  }

  /** Answers a route, such as `POST /{index}/_update_by_query`, in place of the engine. The latest stub is asked first. */
  stub(route: string, stub: Stub): this {
    this.cluster.stubs.add(route, stub);
    return this;
  }

  /** Lets a function stand for the ingest pipeline of this name. */
  pipeline<Document extends object = Record<string, unknown>>(name: string, run: Pipeline<Document>): this {
    const { store } = this.cluster;
    store.conduct = {
      ...store.conduct,
      pipelines: new Map(store.conduct.pipelines).set(name, run as unknown as Pipeline),
    };
    return this;
  }

  /** Runs a query. `Fields` is the type of a record, and is not checked. Throws an ElasticsearchError. */
  query<Fields = Readonly<Record<string, Cell>>>(query: string, extras: QueryExtras = {}): QueryOutput<Fields> {
    const request = checkedRequest({ ...extras, query } as QueryRequest, this.dialect);
    const { columns, rows: exact, warnings } = runQuery(this.catalog, request, queryOptionsOf(this.cluster));
    const rows = this.longs === 'number' ? exact.map((row) => row.map(withNumbers)) : exact;
    const records = rows.map((row) => Object.fromEntries(columns.map(({ name }, i) => [name, row[i]])) as Fields);
    return { columns, rows, records, warnings };
  }

  /** Checks a query against the mappings without running it, and gives its columns. Throws an ElasticsearchError. */
  check(query: string, extras: QueryExtras = {}): readonly AnswerColumn[] {
    return checkQuery(
      this.catalog,
      checkedRequest({ ...extras, query } as QueryRequest, this.dialect),
      queryOptionsOf(this.cluster),
    );
  }

  /** An engine with the same data, whose changes are its own. An index is copied only when either first writes to it. */
  fork(): Engine {
    const { dialect, limits, store, stubs } = this.cluster;
    const fork = new Engine({ longs: this.longs });
    fork.cluster = createCluster(dialect, limits, store.fork(), stubs.copy());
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
