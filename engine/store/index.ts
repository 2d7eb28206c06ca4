export { addAlias, aliasesOf, checkWriteIndices, removeAlias, writeMemberOf } from './aliases.ts';
export type * from './catalog.ts';
export type { StoredDocument } from './documents/document-table.ts';
export { alreadyExists, errorJson, indexNotFound, resourceNotFound, validationFailed, withWayRound } from './errors.ts';
export { familyOf } from './field-views.ts';
export { filterJson } from './filter-json.ts';
export type { IndexSnapshot } from './index-snapshot.ts';
export * from './json-members.ts';
export { addBackingIndex, createDataStream, createIndex, deleteDataStream, deleteIndex } from './lifecycle.ts';
export { Mapping, normalizerOf } from './mapping/index.ts';
export { concreteIndices, nameProblem, resolveNames, type Resolution } from './names.ts';
export type { Pipeline, PipelineContext } from './pipelines.ts';
export * from './settings.ts';
export {
  DEFAULT_SIZE_SETTING,
  MAX_SIZE_SETTING,
  RESULT_LIMIT_DEFAULTS,
  Store,
  type DataStream,
  type EnrichPolicy,
} from './store.ts';
export { PRIMARY_TERM, randomName, StoredIndex, type WriteResult } from './stored-index.ts';
export { checkLayers, putIndexTemplate } from './templates.ts';
export { applyWrite, WRITE_ACTIONS, writeProblems, type Write } from './writes.ts';
export { loadDocuments, type IndexDefinition } from './load.ts';
export { runtimeReader } from './runtime-fields.ts';
export { declaredIndex } from './declared-index.ts';
