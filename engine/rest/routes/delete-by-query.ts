import { ElasticsearchError, illegalArgument, unsupported, type JsonObject } from '../../common/index.ts';
import { errorJson, PRIMARY_TERM, textOf, validationFailed } from '../../store/index.ts';
import { flagParam, route, type Call, type Reply } from '../call.ts';
import { hitsOf, optionsOf } from './search.ts';
import { targetsOf } from './targets.ts';

const OPTIONS = 'conflicts max_docs refresh scroll scroll_size wait_for_active_shards wait_for_completion'.split(' ');
const DEFAULT_BATCH = 1000;

function countOf(options: JsonObject, name: string, otherwise: number): number {
  if (options[name] === undefined) return otherwise;
  if (/^[1-9]\d*$/.test(textOf(options[name]))) return Number(options[name]);
  throw illegalArgument(`[${name}] must be a whole number above 0, found [${textOf(options[name])}]`);
}

/** It deletes what a search sees. A document that was written since the last refresh is a conflict. */
function deleteByQuery(call: Call): Reply {
  const start = Date.now();
  const { store } = call;
  const options = optionsOf(call, OPTIONS);
  const { query, conflicts = 'abort' } = options;
  if (!flagParam(call, 'wait_for_completion', true)) throw unsupported('[_delete_by_query] as a task');
  if (query === undefined) throw validationFailed(['query is missing']);
  if (conflicts !== 'abort' && conflicts !== 'proceed')
    throw illegalArgument(`conflicts may only be "proceed" or "abort" but was [${textOf(conflicts)}]`);
  const refreshes = flagParam(call, 'refresh');
  const [size, most] = [countOf(options, 'scroll_size', DEFAULT_BATCH), countOf(options, 'max_docs', Infinity)];
  const hits = hitsOf(call, store.snapshots(targetsOf(call)), query);
  const found = hits.map(({ index, row }) => ({ name: index.name, ...index.document(row) }));
  const failures: JsonObject[] = [];
  let [deleted, batches, conflictCount] = [0, 0, 0];
  for (const [position, { name, id, seqNo }] of found.entries()) {
    if (deleted === most || (position % size === 0 && failures.length > 0)) break;
    if (position % size === 0) batches++;
    try {
      store.writableIndex(name).delete(id, { ifSeqNo: seqNo, ifPrimaryTerm: PRIMARY_TERM });
      deleted++;
    } catch (error) {
      if (!(error instanceof ElasticsearchError)) throw error;
      conflictCount++;
      if (conflicts === 'abort') failures.push({ index: name, id, cause: errorJson(error), status: error.status });
    }
  }
  if (refreshes) for (const name of new Set(found.map(({ name }) => name))) store.refresh(name);
  const json = {
    took: Date.now() - start,
    timed_out: false,
    total: Math.min(found.length, most),
    deleted,
    batches,
    version_conflicts: conflictCount,
    noops: 0,
    retries: { bulk: 0, search: 0 },
    throttled_millis: 0,
    requests_per_second: -1,
    throttled_until_millis: 0,
    failures,
  };
  return { status: failures.length > 0 ? 409 : 200, json };
}

export const deleteByQueryRoutes = [route('POST', '/{index}/_delete_by_query', deleteByQuery)];
