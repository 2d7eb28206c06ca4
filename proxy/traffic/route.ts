export type DocumentApi = 'bulk' | 'index' | 'update' | 'delete';

/** A request whose answer is compared. */
export interface QueryRoute {
  readonly kind: 'query';
  /** Whether the result may come in the response to a later request. */
  readonly isAsync: boolean;
  /** For EQL, the indices in the path. */
  readonly eqlIndex?: string;
}

/** A request about an async query that is under way. */
export type AsyncRoute = { readonly kind: 'async-result' | 'async-cancel'; readonly id: string };

/** A request that changes what queries see. */
export type WriteRoute =
  | { readonly kind: 'documents'; readonly api: DocumentApi; readonly target?: string }
  | { readonly kind: 'create-index'; readonly name: string }
  | { readonly kind: 'delete-indices'; readonly names: readonly string[]; readonly prefix: string }
  | { readonly kind: 'refresh' }
  | { readonly kind: 'other-write' };

export type Route = QueryRoute | AsyncRoute | WriteRoute;

const DOCUMENT_APIS = new Map<string, DocumentApi>([
  ['_bulk', 'bulk'],
  ['_doc', 'index'],
  ['_create', 'index'],
  ['_update', 'update'],
]);
const INDEX_WRITES = new Set(['_mapping', '_alias', '_aliases', '_rollover', '_delete_by_query', '_update_by_query']);
const CLUSTER_WRITES = new Set(['_aliases', '_index_template', '_component_template', '_template', '_data_stream']);

/** What a request means to the shadow; nothing, for most. */
export function routeOf(method: string, path: string): Route | undefined {
  const segments = segmentsOf(path);
  if (!segments?.length) return undefined;
  if (segments[0] === '_query') return queryRoute(method, segments);
  if (segments.slice(0, 2).includes('_eql')) return eqlRoute(method, segments);
  if (segments.length <= 2 && segments.at(-1) === '_refresh') return { kind: 'refresh' };
  if (method !== 'PUT' && method !== 'POST' && method !== 'DELETE') return undefined;
  return segments[0].startsWith('_') ? clusterRoute(method, segments) : indexRoute(method, segments);
}

/** APIs that take a POST, and change nothing. */
const READS = /^_(query|search|msearch|async_search|eql|count|field_caps|mget|terms_enum|validate|explain|analyze)$/;

/** Whether it does no harm if the primary gets the request twice. A scroll or a cursor moves on with each request. */
export function isRepeatable(method: string, path: string): boolean {
  const segments = segmentsOf(path) ?? [];
  const api = segments.slice(0, 2).find((segment) => segment.startsWith('_')) ?? '';
  if (api === '_sql' || (api === '_search' && segments.includes('scroll'))) return false;
  return ['GET', 'HEAD', 'OPTIONS'].includes(method) || (method === 'POST' && READS.test(api));
}

/** With its query string. A client that takes us for a forward proxy names a host too, which is ignored. */
export function pathOf({ url = '/' }: { readonly url?: string }): string {
  return url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/');
}

export function parametersOf(path: string): URLSearchParams {
  return new URLSearchParams(/\?(.*)/s.exec(path)?.[1]);
}

function segmentsOf(path: string): string[] | undefined {
  try {
    return path.split('?', 1)[0].split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

function queryRoute(method: string, [, api, id, action]: readonly (string | undefined)[]): Route | undefined {
  if (api !== undefined && api !== 'async') return undefined;
  if (id === undefined) return method === 'POST' ? { kind: 'query', isAsync: !!api } : undefined;
  if (method === 'DELETE' || action === 'stop') return { kind: 'async-cancel', id };
  return method === 'GET' ? { kind: 'async-result', id } : undefined;
}

function eqlRoute(method: string, segments: readonly string[]): Route | undefined {
  if (segments.length !== 3) return undefined;
  const [first, second, third] = segments;
  if (second === '_eql') return third === 'search' ? { kind: 'query', isAsync: true, eqlIndex: first } : undefined;
  return second === 'search' ? { kind: method === 'DELETE' ? 'async-cancel' : 'async-result', id: third } : undefined;
}

function clusterRoute(method: string, [api, name, ...rest]: readonly string[]): Route | undefined {
  if (api === '_bulk') return { kind: 'documents', api: 'bulk' };
  if (api === '_data_stream' && method === 'DELETE') {
    return name && rest.length === 0 ? deletion(name, '/_data_stream') : undefined;
  }
  const isDefinition = (api === '_ingest' && name === 'pipeline') || (api === '_enrich' && name === 'policy');
  const isSimulation = [name, ...rest].some((segment) => segment?.startsWith('_simulate'));
  return (CLUSTER_WRITES.has(api) || isDefinition) && !isSimulation ? { kind: 'other-write' } : undefined;
}

function indexRoute(method: string, [target, api]: readonly string[]): Route | undefined {
  if (api === undefined) return method === 'DELETE' ? deletion(target, '') : { kind: 'create-index', name: target };
  const documentApi = DOCUMENT_APIS.get(api);
  if (documentApi) return { kind: 'documents', api: method === 'DELETE' ? 'delete' : documentApi, target };
  return INDEX_WRITES.has(api) ? { kind: 'other-write' } : undefined;
}

function deletion(names: string, prefix: string): WriteRoute {
  return { kind: 'delete-indices', names: names.split(','), prefix };
}
