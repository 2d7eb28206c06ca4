import { dialectOfVersion, isJsonObject, isSince, matchesAnyWildcard, type JsonObject } from '../../engine/index.ts';
import { changeFields, createPlainIndex } from '../../spec-runner/index.ts';
import { arrayAt, objectAt, pathTo, Refused, valueAt, type Cluster } from './cluster.ts';

/** What it takes to make an index that answers like the original. */
export interface IndexDefinition {
  readonly name: string;
  /** Tells an index from an earlier one of the same name. Serverless shows none. */
  readonly uuid?: string;
  /** `_seq_no` can be neither searched nor read. */
  readonly lacksSequenceNumbers?: boolean;
  readonly settings: JsonObject;
  readonly mappings: JsonObject;
  /** A backing index has its data stream, and that stream's aliases, among them. */
  readonly aliases: JsonObject;
}

/** The others place, tune or guard an index, or cannot be set at all. */
const SETTINGS_THAT_SHAPE_ANSWERS =
  /^index\.(analysis\.|mapping\.|query\.|similarity\.|sort\.|time_series\.|max_|(hidden|mode|number_of_shards|routing_path)$)/;

/** They govern writes, and the documents that are copied have been through that already. */
const RULES_FOR_WRITES = new Set(['dynamic_templates', '_data_stream_timestamp', '_routing', '_meta']);

/** The concrete indices behind the patterns of a query, sorted by name. */
export async function readDefinitions(cluster: Cluster, patterns: readonly string[]): Promise<IndexDefinition[]> {
  try {
    return await readAs(cluster, patterns);
  } catch (error) {
    if (!(error instanceof Refused) || error.status !== 403 || cluster.observer === cluster) throw error;
  }
  // A client that may only read is shown no mappings. It is shown which indices and fields it has.
  const path = pathTo(patterns, '/_field_caps?fields=*&ignore_unavailable=true');
  const visible = await cluster.call('list the fields', 'GET', path);
  const fields = objectAt(visible, 'fields');
  return (await readAs(cluster.observer, patterns))
    .filter(({ name }) => arrayAt(visible, 'indices').includes(name))
    .map((index) => ({
      ...index,
      mappings: changeFields(index.mappings, (field, name) => (Object.hasOwn(fields, name) ? field : undefined)),
    }));
}

async function readAs(cluster: Cluster, patterns: readonly string[]): Promise<IndexDefinition[]> {
  // No index has such a name, and in a path it would name another API.
  const usable = patterns.filter((pattern) => pattern === '_all' || !/^(_|\.{0,2}$)/.test(pattern));
  if (usable.length === 0) return [];
  const path = pathTo(usable, '?ignore_unavailable=true&flat_settings=true');
  const indices = await cluster.call('read the mappings', 'GET', path);
  const streamAliases = new Map<string, JsonObject>();
  const definitions: IndexDefinition[] = [];
  for (const name of Object.keys(indices).sort()) {
    const index = indices[name];
    if (!isJsonObject(index)) throw new Refused(`the ${cluster.role} does not list its indices`);
    const stream = index.data_stream;
    if (typeof stream === 'string' && !streamAliases.has(stream)) {
      const listing = await cluster.call('read the aliases', 'GET', pathTo(stream, '/_alias'));
      streamAliases.set(stream, { ...objectAt(listing, stream, 'aliases'), [stream]: {} });
    }
    const aliases = { ...objectAt(index, 'aliases'), ...streamAliases.get(String(stream)) };
    const settings = objectAt(index, 'settings');
    // From 9.4 a time series has none by default, and Serverless does not show the setting.
    const isNewSeries =
      settings['index.mode'] === 'time_series' && isSince(dialectOfVersion(cluster.target.version), '9.4');
    const isNumbered = String(settings['index.disable_sequence_numbers'] ?? isNewSeries) !== 'true';
    definitions.push({
      name,
      uuid: valueAt(settings, 'index.uuid')?.toString(),
      lacksSequenceNumbers: isNumbered ? undefined : true,
      settings: settingsOfCopy(settings, objectAt(index, 'mappings')),
      mappings: keeping(objectAt(index, 'mappings'), (key) => !RULES_FOR_WRITES.has(key)),
      aliases: Object.fromEntries(
        Object.keys(aliases).map((alias) => [alias, keeping(objectAt(aliases, alias), (key) => key === 'filter')]),
      ),
    });
  }
  return definitions;
}

function settingsOfCopy(settings: JsonObject, mappings: JsonObject): JsonObject {
  const kept = keeping(settings, (key) => SETTINGS_THAT_SHAPE_ANSWERS.test(key));
  if (kept['index.mode'] !== 'time_series' || [kept['index.routing_path'] ?? []].flat().length > 0) return kept;
  // From 9.2 a time series names its dimensions in a setting that only Elasticsearch itself may set.
  const marked = leafFields(mappings).filter(([, field]) => field.time_series_dimension === true);
  return { ...kept, 'index.routing_path': settings['index.dimensions'] ?? marked.map(([name]) => name) };
}

export async function createCopy(
  shadow: Cluster,
  { name, settings, mappings, aliases }: IndexDefinition,
): Promise<void> {
  shadow.resultOf('create an index', await createPlainIndex(shadow.target, name, { settings, mappings, aliases }));
}

export function hasSequenceNumbers({ lacksSequenceNumbers }: IndexDefinition): boolean {
  return !lacksSequenceNumbers;
}

/** The mapping of each leaf field, multi-fields included, by its full name. */
export function leafFields(mapping: JsonObject, prefix = ''): [name: string, mapping: JsonObject][] {
  const children = { ...objectAt(mapping, 'properties'), ...objectAt(mapping, 'fields') };
  return Object.keys(children).flatMap((name): [string, JsonObject][] => {
    const field = objectAt(children, name);
    if (field.type === 'nested') return [];
    const below = leafFields(field, `${prefix}${name}.`);
    return field.type === undefined || field.type === 'object' ? below : [[prefix + name, field], ...below];
  });
}

export function shardCountOf({ settings }: IndexDefinition): number {
  return Number(settings['index.number_of_shards'] ?? 1);
}

/** False if the documents that a search returns are not those that were indexed. */
export function keepsWholeSource(index: IndexDefinition): boolean {
  const { includes, excludes } = objectAt(index.mappings, '_source');
  return hasSource(index) && [includes ?? [], excludes ?? []].flat().length === 0;
}

export function isInSource(index: IndexDefinition, field: string): boolean {
  const paths = field.split('.').map((_, at, parts) => parts.slice(0, at + 1).join('.'));
  const [includes, excludes] = ['includes', 'excludes'].map((key) =>
    arrayAt(index.mappings, '_source', key).map(String),
  );
  const isAmong = (patterns: readonly string[]): boolean => paths.some((path) => matchesAnyWildcard(patterns, path));
  return hasSource(index) && (includes.length === 0 || isAmong(includes)) && !isAmong(excludes);
}

export function hasSource({ mappings, settings }: IndexDefinition): boolean {
  const { enabled, mode = settings['index.mapping.source.mode'] } = objectAt(mappings, '_source');
  return enabled !== false && String(mode).toLowerCase() !== 'disabled';
}

function keeping(object: JsonObject, keep: (key: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => keep(key)));
}
