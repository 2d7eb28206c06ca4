import { illegalArgument, type JsonObject } from '../common/index.ts';
import { addAlias, aliasesOf, checkAliasName, removeAlias } from './aliases.ts';
import { alreadyExists } from './errors.ts';
import { entriesOf, objectOf } from './json-members.ts';
import { Mapping } from './mapping/index.ts';
import { invalidIndexName, nameProblem } from './names.ts';
import { checkIndexSettings } from './settings.ts';
import type { Store } from './store.ts';
import { randomName, StoredIndex } from './stored-index.ts';
import { combineLayers, indexTemplateFor, refuseBuiltInTemplate, templateLayers } from './templates.ts';

const DEFAULTS = { settings: { number_of_shards: 1, number_of_replicas: 1 } };
const TIMESTAMPED = {
  mappings: { _data_stream_timestamp: { enabled: true }, properties: { '@timestamp': { type: 'date' } } },
};

function checkNameIsFree(store: Store, name: string): void {
  const problem = nameProblem(name) ?? (name === name.toLowerCase() ? undefined : 'must be lowercase');
  if (problem) throw invalidIndexName(name, problem);
  const existing = store.indices.get(name);
  if (existing)
    throw alreadyExists(`index [${name}/${existing.uuid}] already exists`, { index_uuid: existing.uuid, index: name });
  if (store.aliases.has(name)) throw invalidIndexName(name, 'already exists as alias');
}

/** Gives the aliases that the layers ask for. */
function addIndex(store: Store, name: string, layers: readonly JsonObject[]): [string, JsonObject][] {
  const mode = combineLayers(layers).settings['index.mode'];
  const blueprint = combineLayers([
    DEFAULTS,
    mode === 'time_series' || mode === 'logsdb' ? TIMESTAMPED : {},
    ...layers,
  ]);
  const identity = {
    'index.provided_name': name,
    'index.creation_date': String(store.now()),
    'index.uuid': randomName(16),
  };
  const settings = { ...blueprint.settings, ...identity };
  checkIndexSettings(settings);
  const mapping = Mapping.of(blueprint.mappings, settings);
  const aliases = entriesOf(blueprint.aliases).map(([alias, options]): [string, JsonObject] => [
    alias.replace('{index}', name),
    objectOf(options),
  ]);
  for (const [alias] of aliases) checkAliasName(store, alias);
  store.indices.set(name, new StoredIndex(name, mapping, store.dialect, store.conduct.strictRefresh));
  return aliases;
}

/** `request` has `settings`, `mappings` and `aliases`. */
export function createIndex(store: Store, name: string, request: JsonObject): void {
  checkNameIsFree(store, name);
  const match = indexTemplateFor(store, name);
  if (match?.template.data_stream) {
    throw illegalArgument(
      `cannot create index with name [${name}], because it matches with template [${match.name}] that creates data streams only, use create data stream api instead`,
    );
  }
  for (const [alias, options] of addIndex(store, name, [...templateLayers(store, name), request]))
    addAlias(store, alias, name, options);
}

export function createDataStream(store: Store, name: string): void {
  if (store.dataStreams.has(name)) throw alreadyExists(`data_stream [${name}] already exists`);
  checkNameIsFree(store, name);
  if (!indexTemplateFor(store, name)) refuseBuiltInTemplate(store, name);
  for (const [alias, options] of addBackingIndex(store, name)) addAlias(store, alias, name, options);
}

/** Starts a data stream's next generation. Gives the aliases of its template. */
export function addBackingIndex(store: Store, name: string): [string, JsonObject][] {
  const match = indexTemplateFor(store, name);
  if (!match) throw illegalArgument(`no matching index template found for data stream [${name}]`);
  if (!match.template.data_stream) {
    throw illegalArgument(
      `matching index template [${match.name}] for data stream [${name}] has no data stream template`,
    );
  }
  const stream = store.dataStreams.get(name);
  const generation = (stream?.generation ?? 0) + 1;
  const day = new Date(Number(store.now())).toISOString().slice(0, 10).replaceAll('-', '.');
  const index = `.ds-${name}-${day}-${String(generation).padStart(6, '0')}`;
  const layers = [TIMESTAMPED, ...templateLayers(store, name), { settings: { hidden: true } }];
  const aliases = addIndex(store, index, [{ settings: { routing_path: routingPathOf(layers) } }, ...layers]);
  store.dataStreams.set(name, { indices: [...(stream?.indices ?? []), index], generation, template: match.name });
  return aliases;
}

/** A time series data stream is routed by its dimensions. */
function routingPathOf(layers: readonly JsonObject[]): string[] | null {
  const { mappings, settings } = combineLayers(layers);
  if (settings['index.mode'] !== 'time_series') return null;
  return Mapping.of(mappings, settings).dimensions();
}

export function deleteIndex(store: Store, name: string): void {
  for (const [streamName, stream] of store.dataStreams) {
    if (stream.indices.at(-1) === name) {
      throw illegalArgument(`index [${name}] is the write index for data stream [${streamName}] and cannot be deleted`);
    }
    store.dataStreams.set(streamName, { ...stream, indices: stream.indices.filter((index) => index !== name) });
  }
  for (const [alias] of aliasesOf(store, name)) removeAlias(store, alias, name);
  store.indices.delete(name);
}

export function deleteDataStream(store: Store, name: string): void {
  const indices = store.dataStreams.get(name)?.indices ?? [];
  store.dataStreams.delete(name);
  for (const index of indices) deleteIndex(store, index);
  for (const [alias] of aliasesOf(store, name)) removeAlias(store, alias, name);
}
