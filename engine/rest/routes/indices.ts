import { ElasticsearchError, illegalArgument, matchesAnyWildcard, type JsonObject } from '../../common/index.ts';
import {
  aliasesOf,
  applySettings,
  checkIndexSettings,
  createIndex,
  deleteIndex,
  entriesOf,
  flattenIndexSettings,
  indexNotFound,
  nestSettings,
  objectOf,
  staticSettingsIn,
  validationFailed,
  type StoredIndex,
} from '../../store/index.ts';
import { resolveIndexDateMath } from '../../types/index.ts';
import { bodyObject, requireBody } from '../body.ts';
import { ACKNOWLEDGED, flagParam, listParam, pathParam, route, type Call, type Reply } from '../call.ts';
import { byIndex, shardsOf, targetIndices, targetsOf } from './targets.ts';

function create(call: Call): Reply {
  const request = bodyObject(call);
  const unknown = Object.keys(request).find((key) => !['settings', 'mappings', 'aliases'].includes(key));
  if (unknown !== undefined)
    throw new ElasticsearchError(400, 'parse_exception', `unknown key [${unknown}] for create index`);
  const index = resolveIndexDateMath(pathParam(call, 'index'), call.store.now());
  createIndex(call.store, index, request);
  return { json: { acknowledged: true, shards_acknowledged: true, index } };
}

function remove(call: Call): Reply {
  const { store } = call;
  const isWide = listParam(call, 'index').some((pattern) => pattern === '_all' || pattern.includes('*'));
  if (isWide && store.clusterSetting('action.destructive_requires_name') !== 'false') {
    throw illegalArgument('Wildcard expressions or all indices are not allowed');
  }
  const names = targetsOf(call).names;
  const other = isWide ? undefined : names.find((name) => !store.indices.has(name));
  if (other !== undefined && !flagParam(call, 'ignore_unavailable')) {
    if (!store.aliases.has(other)) throw indexNotFound(other);
    throw illegalArgument(
      `The provided expression [${other}] matches an alias, specify the corresponding concrete indices instead.`,
    );
  }
  for (const name of names) if (store.indices.has(name)) deleteIndex(store, name);
  return ACKNOWLEDGED;
}

function settingsJson(call: Call, { settings }: StoredIndex): JsonObject {
  const names = listParam(call, 'name').map((name) => (name === '_all' ? '*' : name));
  const asked = Object.fromEntries(
    entriesOf(settings).filter(([key]) => names.length === 0 || matchesAnyWildcard(names, key)),
  );
  return flagParam(call, 'flat_settings') ? asked : nestSettings(asked);
}

function describe(call: Call, index: StoredIndex): JsonObject {
  return {
    aliases: Object.fromEntries(aliasesOf(call.store, index.name)),
    mappings: index.mapping.toJson(),
    settings: settingsJson(call, index),
    data_stream: call.store.dataStreamOf(index.name),
  };
}

/** All of the indices change, or none. */
function changeIndices(call: Call, mappings: JsonObject, settingsOf: (index: StoredIndex) => JsonObject): Reply {
  const changed = targetIndices(call).map(
    (index) => [index.name, index.mapping.updated(mappings, settingsOf(index)).checkedFor(call.dialect)] as const,
  );
  for (const [name, mapping] of changed) call.store.writableIndex(name).mapping = mapping;
  return ACKNOWLEDGED;
}

function putMapping(call: Call): Reply {
  requireBody(call);
  return changeIndices(call, bodyObject(call), ({ settings }) => settings);
}

function putSettings(call: Call): Reply {
  const body = bodyObject(call);
  const changes = flattenIndexSettings(objectOf(body.settings ?? body));
  if (Object.keys(changes).length === 0) throw validationFailed(['no settings to update']);
  return changeIndices(call, {}, (index) => {
    const fixed = staticSettingsIn(changes);
    if (fixed.length > 0)
      throw illegalArgument(
        `Can't update non dynamic settings [[${fixed.join(', ')}]] for open indices [[${index.name}/${index.uuid}]]`,
      );
    const settings = applySettings(index.settings, changes);
    checkIndexSettings(settings);
    return settings;
  });
}

function refresh(call: Call): Reply {
  const indices = targetIndices(call);
  for (const { name } of indices) call.store.refresh(name);
  return shardsReply(indices);
}

function shardsReply(indices: readonly StoredIndex[]): Reply {
  return { json: { _shards: { total: shardsOf(indices), successful: shardsOf(indices), failed: 0 } } };
}

export const indexRoutes = [
  route('PUT', '/{index}', create),
  route('DELETE', '/{index}', remove),
  route('GET HEAD', '/{index}', (call) => ({ json: byIndex(call, (index) => describe(call, index)) })),
  route('GET', '/_mapping /{index}/_mapping', (call) => ({
    json: byIndex(call, ({ mapping }) => ({ mappings: mapping.toJson() })),
  })),
  route('PUT POST', '/{index}/_mapping', putMapping),
  route('GET', '/_settings /_settings/{name} /{index}/_settings /{index}/_settings/{name}', (call) => ({
    json: byIndex(call, (index) => ({ settings: settingsJson(call, index) })),
  })),
  route('PUT', '/_settings /{index}/_settings', putSettings),
  route('GET POST', '/_refresh /{index}/_refresh', refresh),
  // In memory there is nothing to flush or merge.
  route('GET POST', '/_flush /{index}/_flush /_forcemerge /{index}/_forcemerge', (call) =>
    shardsReply(targetIndices(call)),
  ),
];
