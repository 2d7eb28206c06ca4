import {
  ElasticsearchError,
  illegalArgument,
  isJsonObject,
  parseJsonKeepingNumbers,
  stringifyJson,
  unsupported,
  type JsonObject,
  type Utf8Text,
} from '../common/index.ts';
import { resolveIndexDateMath } from '../types/index.ts';
import { writeMemberOf } from './aliases.ts';
import { indexNotFound, validationFailed } from './errors.ts';
import { deepMerge, flagOf, objectOf } from './json-members.ts';
import { createDataStream, createIndex } from './lifecycle.ts';
import { throughPipelines } from './pipelines.ts';
import type { Store } from './store.ts';
import type { StoredIndex, WriteConditions, WriteResult } from './stored-index.ts';
import { indexTemplateFor, refuseBuiltInTemplate } from './templates.ts';

export const WRITE_ACTIONS = ['create', 'delete', 'index', 'update'] as const;

export interface Write extends WriteConditions {
  readonly action: (typeof WRITE_ACTIONS)[number];
  /** An index, alias or data stream. */
  readonly target: string;
  readonly id?: string;
  readonly pipeline?: string;
  readonly requiresAlias?: boolean;
  /** It comes from the library's `load`, which makes a plain index of any name. */
  readonly isLoaded?: boolean;
}

const MAX_ID_BYTES = 512;

/** What a request is refused for as a whole, before anything is written. */
export function writeProblems({ action, target, id, version, versionType, ifSeqNo, ifPrimaryTerm }: Write): string[] {
  const isExternal = versionType?.startsWith('external') ?? false;
  const idBytes = id === undefined ? 0 : Buffer.byteLength(id);
  return [
    target === '' && 'index is missing',
    (action === 'update' || action === 'delete') && !id && 'id is missing',
    version !== undefined &&
      !isExternal &&
      'internal versioning can not be used for optimistic concurrency control. Please use `if_seq_no` and `if_primary_term` instead',
    isExternal && action === 'create' && 'create operations only support internal versioning. use index instead',
    isExternal &&
      version === undefined &&
      `illegal version value [-3] for version type [${versionType?.toUpperCase()}]`,
    ifSeqNo !== undefined && ifPrimaryTerm === undefined && 'ifSeqNo is set, but primary term is [0]',
    idBytes > MAX_ID_BYTES &&
      `id [${id}] is too long, must be no longer than ${MAX_ID_BYTES} bytes but was: ${idBytes}`,
  ].filter((problem) => problem !== false);
}

/** Makes the index or data stream if there is none. `body` is the document, or the request of an update. */
export function applyWrite(store: Store, write: Write, body: string | Utf8Text): WriteResult {
  const index = writeIndexOf(store, write);
  const { action, id } = write;
  if (action === 'delete') return index.delete(id as string, write);
  if (action === 'update') return update(index, write, objectOf(parseJsonKeepingNumbers(body.toString())));
  if (id === '') throw illegalArgument('if _id is specified it must not be empty');
  const source = throughPipelines(store, index.settings, write, body);
  return index.put(id, source, action === 'create' ? { ...write, mustBeNew: true } : write);
}

function writeIndexOf(store: Store, { action, target, requiresAlias, isLoaded }: Write): StoredIndex {
  if (requiresAlias && !store.aliases.has(target)) {
    const reason = `no such index [${target}] and [require_alias] request flag is [true] and [${target}] is not an alias`;
    throw new ElasticsearchError(404, 'index_not_found_exception', reason, { index_uuid: '_na_', index: target });
  }
  if (store.indices.has(target)) return store.writableIndex(target);
  const name = writeMemberOf(store, resolveIndexDateMath(target, store.now()));
  if (!store.has(name)) {
    if (action === 'delete') throw indexNotFound(name);
    if (!isLoaded) refuseBuiltInTemplate(store, name);
    if (indexTemplateFor(store, name)?.template.data_stream) createDataStream(store, name);
    else createIndex(store, name, {});
  }
  const stream = store.dataStreams.get(name);
  if (stream && action !== 'create')
    throw illegalArgument('only write ops with an op_type of create are allowed in data streams');
  return store.writableIndex(stream?.indices.at(-1) ?? name);
}

function update(index: StoredIndex, write: Write, request: JsonObject): WriteResult {
  const id = write.id as string;
  if (request.script !== undefined) throw unsupported('a scripted update');
  if (!isJsonObject(request.doc)) throw validationFailed(['script or doc is missing']);
  const old = index.get(id);
  if (!old) {
    const first = flagOf(request.doc_as_upsert, false) ? request.doc : request.upsert;
    if (first === undefined) throw index.shardError(404, 'document_missing_exception', `[${id}]: document missing`);
    return index.put(id, stringifyJson(first), write);
  }
  const before = objectOf(parseJsonKeepingNumbers(old.source));
  const after = stringifyJson(deepMerge(before, request.doc));
  const isCurrent = write.ifSeqNo === undefined || write.ifSeqNo === old.seqNo;
  if (isCurrent && flagOf(request.detect_noop, true) && after === stringifyJson(before)) {
    return { index: index.name, id, version: old.version, seqNo: old.seqNo, result: 'noop' };
  }
  return index.put(id, after, write);
}
