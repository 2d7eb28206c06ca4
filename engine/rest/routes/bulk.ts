import { ElasticsearchError, type JsonObject } from '../../common/index.ts';
import { applyWrite, errorJson } from '../../store/index.ts';
import { requireBody } from '../body.ts';
import { flagParam, pathParam, route, type Call, type Reply } from '../call.ts';
import { readBulkBody } from './bulk-body.ts';
import { checkWrites, refreshPolicyOf, writeJson, writeStatus } from './writes.ts';

function bulk(call: Call): Reply {
  const { store } = call;
  const start = Date.now();
  const refresh = refreshPolicyOf(call);
  const defaults = {
    target: pathParam(call, 'index'),
    pipeline: call.params.get('pipeline'),
    requiresAlias: flagParam(call, 'require_alias'),
  };
  const requests = readBulkBody(call.body || requireBody(call), defaults);
  checkWrites(requests);
  if (requests.some(({ write }) => write.action !== 'delete'))
    store.checkRoomFor(call.body.length, call.limits.storeBytes);
  const written = new Set<string>();
  let errors = false;
  const items = requests.map(({ write, body }): JsonObject => {
    try {
      const result = applyWrite(store, write, body);
      written.add(result.index);
      return { [write.action]: writeJson(result, refresh === 'forced', writeStatus(result)) };
    } catch (error) {
      if (!(error instanceof ElasticsearchError)) throw error;
      errors = true;
      return {
        [write.action]: { _index: write.target, _id: write.id ?? null, status: error.status, error: errorJson(error) },
      };
    }
  });
  if (refresh !== 'none') for (const name of written) store.refresh(name);
  return { json: { errors, took: Date.now() - start, items } };
}

export const bulkRoutes = [route('POST PUT', '/_bulk /{index}/_bulk', bulk)];
