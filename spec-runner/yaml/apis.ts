import type { Json, JsonObject, RestRequest } from '../../engine/index.ts';
import { malformed, unsupportedStep } from './stop.ts';
import { listOf, textOf } from './values.ts';

/** The method and path of each API. A part that ends in `?` is left out if the step does not give it. */
const ROUTES: Readonly<Record<string, string>> = {
  bulk: 'POST /{index?}/_bulk',
  capabilities: 'GET /_capabilities',
  count: 'POST /{index?}/_count',
  create: 'PUT /{index}/_create/{id}',
  delete: 'DELETE /{index}/_doc/{id}',
  delete_by_query: 'POST /{index}/_delete_by_query',
  exists: 'HEAD /{index}/_doc/{id}',
  field_caps: 'POST /{index?}/_field_caps',
  get: 'GET /{index}/_doc/{id}',
  get_source: 'GET /{index}/_source/{id}',
  index: 'POST /{index}/_doc/{id?}',
  info: 'GET /',
  mget: 'POST /{index?}/_mget',
  ping: 'HEAD /',
  reindex: 'POST /_reindex',
  search: 'POST /{index?}/_search',
  update: 'POST /{index}/_update/{id}',
  'cat.indices': 'GET /_cat/indices/{index?}',
  'cluster.delete_component_template': 'DELETE /_component_template/{name}',
  'cluster.get_component_template': 'GET /_component_template/{name?}',
  'cluster.get_settings': 'GET /_cluster/settings',
  'cluster.health': 'GET /_cluster/health/{index?}',
  'cluster.put_component_template': 'PUT /_component_template/{name}',
  'cluster.put_settings': 'PUT /_cluster/settings',
  'enrich.delete_policy': 'DELETE /_enrich/policy/{name}',
  'enrich.execute_policy': 'PUT /_enrich/policy/{name}/_execute',
  'enrich.get_policy': 'GET /_enrich/policy/{name?}',
  'enrich.put_policy': 'PUT /_enrich/policy/{name}',
  'eql.delete': 'DELETE /_eql/search/{id}',
  'eql.get': 'GET /_eql/search/{id}',
  'eql.get_status': 'GET /_eql/search/status/{id}',
  'eql.search': 'POST /{index}/_eql/search',
  'esql.async_query': 'POST /_query/async',
  'esql.async_query_delete': 'DELETE /_query/async/{id}',
  'esql.async_query_get': 'GET /_query/async/{id}',
  'esql.async_query_stop': 'POST /_query/async/{id}/stop',
  'esql.query': 'POST /_query',
  'indices.close': 'POST /{index}/_close',
  'indices.create': 'PUT /{index}',
  'indices.create_data_stream': 'PUT /_data_stream/{name}',
  'indices.delete': 'DELETE /{index}',
  'indices.delete_alias': 'DELETE /{index}/_alias/{name}',
  'indices.delete_data_stream': 'DELETE /_data_stream/{name}',
  'indices.delete_index_template': 'DELETE /_index_template/{name}',
  'indices.delete_template': 'DELETE /_template/{name}',
  'indices.exists': 'HEAD /{index}',
  'indices.exists_alias': 'HEAD /{index?}/_alias/{name}',
  'indices.flush': 'POST /{index?}/_flush',
  'indices.forcemerge': 'POST /{index?}/_forcemerge',
  'indices.get': 'GET /{index}',
  'indices.get_alias': 'GET /{index?}/_alias/{name?}',
  'indices.get_data_stream': 'GET /_data_stream/{name?}',
  'indices.get_index_template': 'GET /_index_template/{name?}',
  'indices.get_mapping': 'GET /{index?}/_mapping',
  'indices.get_settings': 'GET /{index?}/_settings/{name?}',
  'indices.open': 'POST /{index}/_open',
  'indices.put_alias': 'PUT /{index}/_alias/{name}',
  'indices.put_index_template': 'PUT /_index_template/{name}',
  'indices.put_mapping': 'PUT /{index}/_mapping',
  'indices.put_settings': 'PUT /{index?}/_settings',
  'indices.put_template': 'PUT /_template/{name}',
  'indices.refresh': 'POST /{index?}/_refresh',
  'indices.resolve_index': 'GET /_resolve/index/{name}',
  'indices.rollover': 'POST /{alias}/_rollover/{new_index?}',
  'indices.update_aliases': 'POST /_aliases',
  'ingest.delete_pipeline': 'DELETE /_ingest/pipeline/{id}',
  'ingest.put_pipeline': 'PUT /_ingest/pipeline/{id}',
};

/** The request for one call. Parameters that the path does not take go into the query string. */
export function requestOf(api: string, { body, ...parameters }: JsonObject): RestRequest {
  if (!Object.hasOwn(ROUTES, api)) throw unsupportedStep(`the runner does not know the API ${api}`);
  const [method, template] = ROUTES[api].split(' ');
  const unused = new Map(Object.entries(parameters).map(([name, value]) => [name, listOf(value).map(textOf).join()]));
  const path = template.replace(/\/\{(\w+)(\??)\}/g, (_, name: string, isOptional: string) => {
    const value = unused.get(name);
    unused.delete(name);
    if (!value && !isOptional) throw malformed(`${api} needs ${name}`);
    return value ? `/${encodeURIComponent(value)}` : '';
  });
  const search = [...unused].map((pair) => pair.map(encodeURIComponent).join('=')).join('&');
  return {
    method,
    path: search === '' ? path : `${path}?${search}`,
    body: body === undefined || body === null ? undefined : api === 'bulk' ? linesOf(body) : textOf(body),
  };
}

function linesOf(body: Json): string {
  const lines = listOf(body).map(textOf);
  return `${lines.map((line) => line.trim()).join('\n')}\n`;
}
