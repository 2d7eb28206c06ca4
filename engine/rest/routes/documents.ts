import {
  illegalArgument,
  isJsonObject,
  parseJsonKeepingNumbers,
  type Json,
  type JsonObject,
} from '../../common/index.ts';
import {
  applyWrite,
  filterJson,
  objectOf,
  PRIMARY_TERM,
  resourceNotFound,
  stringsOf,
  type StoredDocument,
  type Write,
} from '../../store/index.ts';
import { requireBody } from '../body.ts';
import { flagParam, listParam, numberParam, pathParam, route, type Call, type Reply } from '../call.ts';
import { singleIndex } from './targets.ts';
import { checkWrites, refreshPolicyOf, writeJson, writeStatus } from './writes.ts';

function writeOne(call: Call, action: Write['action']): Reply {
  const { store, params } = call;
  const refresh = refreshPolicyOf(call);
  const write: Write = {
    action,
    target: pathParam(call, 'index'),
    id: params.get('id'),
    pipeline: params.get('pipeline'),
    requiresAlias: flagParam(call, 'require_alias'),
    version: numberParam(call, 'version'),
    versionType: params.get('version_type'),
    ifSeqNo: numberParam(call, 'if_seq_no'),
    ifPrimaryTerm: numberParam(call, 'if_primary_term'),
  };
  const body = action === 'delete' ? '' : requireBody(call);
  checkWrites([{ write, body }]);
  if (action !== 'delete') store.checkRoomFor(body.length, call.limits.storeBytes);
  const result = applyWrite(store, write, body);
  if (refresh !== 'none') store.refresh(result.index);
  const location = `/${encodeURIComponent(result.index)}/_doc/${encodeURIComponent(result.id.toWellFormed())}`;
  return {
    status: writeStatus(result),
    headers: result.result === 'created' ? { location } : {},
    json: writeJson(result, refresh === 'forced'),
  };
}

function index(call: Call): Reply {
  const action = call.params.get('op_type') ?? (call.params.has('id') ? 'index' : 'create');
  if (action === 'index' || action === 'create') return writeOne(call, action);
  throw illegalArgument(`opType must be 'create' or 'index', found: [${action}]`);
}

/** The part of a document that the `_source` parameters, or else the `_source` of a search, ask for. */
export function sourceOf(call: Call, { source }: StoredDocument, wish: Json = true): Json | undefined {
  const asked = call.params.has('_source')
    ? listParam(call, '_source')
    : stringsOf(isJsonObject(wish) ? wish.includes : wish);
  if (asked[0] === 'false') return undefined;
  const includes = [...asked.filter((pattern) => pattern !== 'true'), ...listParam(call, '_source_includes')];
  const excludes = [...stringsOf(objectOf(wish).excludes), ...listParam(call, '_source_excludes')];
  return filterJson(parseJsonKeepingNumbers(source), includes, excludes);
}

export function getDocument(call: Call, wish?: Json): { status?: number; json: JsonObject } {
  const index = singleIndex(call);
  const identity: JsonObject = { _index: index.name, _id: pathParam(call, 'id') };
  const document = index.get(pathParam(call, 'id'));
  if (!document) return { status: 404, json: { ...identity, found: false } };
  const versions = { _version: document.version, _seq_no: document.seqNo, _primary_term: PRIMARY_TERM };
  return { json: { ...identity, ...versions, found: true, _source: sourceOf(call, document, wish) } };
}

function getSource(call: Call): Reply {
  const index = singleIndex(call);
  const document = index.get(pathParam(call, 'id'));
  if (!document) throw resourceNotFound(`Document not found [${index.name}]/[${pathParam(call, 'id')}]`);
  return { json: sourceOf(call, document) ?? {} };
}

export const documentRoutes = [
  route('POST', '/{index}/_doc', index),
  route('PUT POST', '/{index}/_doc/{id}', index),
  route('GET HEAD', '/{index}/_doc/{id}', getDocument),
  route('DELETE', '/{index}/_doc/{id}', (call) => writeOne(call, 'delete')),
  route('PUT POST', '/{index}/_create/{id}', (call) => writeOne(call, 'create')),
  route('POST', '/{index}/_update/{id}', (call) => writeOne(call, 'update')),
  route('GET HEAD', '/{index}/_source/{id}', getSource),
];
