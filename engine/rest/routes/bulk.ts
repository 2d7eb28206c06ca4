import { ElasticsearchError } from '../../common/index.ts';
import { applyWrite } from '../../store/index.ts';
import { requireBody } from '../body.ts';
import { flagParam, pathParam, route, type Call, type Reply } from '../call.ts';
import { takeTurns } from '../query/run.ts';
import { readBulkBody } from './bulk-body.ts';
import { BulkItems } from './bulk-items.ts';
import { checkWrites, refreshPolicyOf } from './writes.ts';

const ITEMS_PER_STEP = 16_384;

function* bulk(call: Call): Generator<void, Reply> {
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
  for (const { write } of requests) {
    if (write.action === 'delete') continue;
    store.checkRoomFor(call.bodyBytes.length, call.limits.storeBytes);
    break;
  }
  const written = new Set<string>();
  const items = new BulkItems(refresh === 'forced');
  let [count, hasRoom] = [0, true];
  for (const { write, body } of requests) {
    if (++count % ITEMS_PER_STEP === 0) {
      yield;
      hasRoom = false;
    }
    try {
      // Small documents take more than their text, and other requests may have written meanwhile.
      if (!hasRoom && write.action !== 'delete') {
        store.checkRoomFor(0, call.limits.storeBytes);
        hasRoom = true;
      }
      const result = applyWrite(store, write, body);
      written.add(result.index);
      items.add(write, result);
    } catch (error) {
      if (!(error instanceof ElasticsearchError)) throw error;
      items.addFailure(write, error);
    }
  }
  if (refresh !== 'none') for (const name of written) if (store.indices.has(name)) store.refresh(name);
  return { json: { errors: items.hasErrors, took: Date.now() - start }, items: items.finish() };
}

export const bulkRoutes = [route('POST PUT', '/_bulk /{index}/_bulk', (call) => takeTurns(bulk(call)))];
