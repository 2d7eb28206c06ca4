import type { Route } from '../call.ts';
import { aliasRoutes } from './aliases.ts';
import { bulkRoutes } from './bulk.ts';
import { capabilitiesRoute } from './capabilities.ts';
import { catRoutes } from './cat.ts';
import { clusterRoutes } from './cluster.ts';
import { dataStreamRoutes } from './data-streams.ts';
import { definitionRoutes } from './definitions.ts';
import { deleteByQueryRoutes } from './delete-by-query.ts';
import { documentRoutes } from './documents.ts';
import { enrichRoutes } from './enrich.ts';
import { eqlRoutes } from './eql.ts';
import { fieldCapsRoutes } from './field-caps.ts';
import { indexRoutes } from './indices.ts';
import { multiRoutes } from './multi.ts';
import { queryRoutes } from './query.ts';
import { resetRoutes } from './reset.ts';
import { searchRoutes } from './search.ts';
import { templateRoutes } from './templates.ts';
import { viewRoutes } from './views.ts';

const APIS = [
  aliasRoutes,
  bulkRoutes,
  catRoutes,
  clusterRoutes,
  dataStreamRoutes,
  definitionRoutes,
  deleteByQueryRoutes,
  documentRoutes,
  enrichRoutes,
  eqlRoutes,
  fieldCapsRoutes,
  indexRoutes,
  multiRoutes,
  queryRoutes,
  resetRoutes,
  searchRoutes,
  templateRoutes,
  viewRoutes,
].flat();

export const ROUTES: readonly Route[] = [...APIS, capabilitiesRoute(APIS)];

/** Elasticsearch has routes under each of these names that the engine has not. */
const OTHER_APIS = new Set(
  `_analyze _async_search _cache _cat _ccr _clone _close _cluster _data_stream _eql _explain _features _ilm _inference
  _ingest _license _ml _msearch _mtermvectors _nodes _open _pit _recovery _reindex _remote _render _scripts _search _search_shards
  _security _segments _shrink _slm _snapshot _split _sql _stats _synonyms _tasks _terms_enum _termvectors _transform _update_by_query
  _validate _watcher _xpack`.split(/\s+/),
);

/** Such a name stands first in a path, or after an index. */
export function namesOtherApi(segments: readonly string[]): boolean {
  return segments.slice(0, 2).some((segment) => OTHER_APIS.has(segment));
}
