import { ElasticsearchError } from '../../common/index.ts';
import { applyWrite } from '../../store/index.ts';
import { requireBody } from '../body.ts';
import { flagParam, pathParam, route, type Call, type Reply } from '../call.ts';
import { readBulkBody } from './bulk-body.ts';
import { BulkItems } from './bulk-items.ts';
import { checkWrites, refreshPolicyOf } from './writes.ts';

function bulk(call: Call): Reply {
  const { store } = call;
  const start = Date.now();
  const refresh = refreshPolicyOf(call);
  const defaults = {
    target: pathParam(call, 'index'),
    pipeline: call.params.get('pipeline'),
    requiresAlias: flagParam(call, 'require_alias'),
  };
  if (call.bodyBytes.length === 0) requireBody(call);
  const requests = readBulkBody(call.bodyBytes, defaults);
  checkWrites(requests);
  if (requests.some(({ write }) => write.action !== 'delete'))
    store.checkRoomFor(call.bodyBytes.length, call.limits.storeBytes);
  const written = new Set<string>();
  const items = new BulkItems(refresh === 'forced');
  for (const { write, body } of requests) {
    try {
      const result = applyWrite(store, write, body);
      written.add(result.index);
      items.add(write, result);
    } catch (error) {
      if (!(error instanceof ElasticsearchError)) throw error;
      items.addFailure(write, error);
    }
  }
  if (refresh !== 'none') for (const name of written) store.refresh(name);
  return { jsonText: `{"errors":${items.hasErrors},"took":${Date.now() - start},"items":${items.toString()}}` };
}

export const bulkRoutes = [route('POST PUT', '/_bulk /{index}/_bulk', bulk)];
