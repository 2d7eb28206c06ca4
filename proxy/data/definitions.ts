import { isJsonObject, type JsonObject } from '../../engine/index.ts';
import { objectAt, pathTo, Refused, valueAt, type Cluster } from './cluster.ts';

/** What it takes to make an index that answers like the original. */
export interface IndexDefinition {
  readonly name: string;
  /** Tells an index from an earlier one of the same name. */
  readonly uuid: string;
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
    definitions.push({
      name,
      uuid: String(valueAt(index, 'settings', 'index.uuid')),
      settings: keeping(objectAt(index, 'settings'), (key) => SETTINGS_THAT_SHAPE_ANSWERS.test(key)),
      mappings: keeping(objectAt(index, 'mappings'), (key) => !RULES_FOR_WRITES.has(key)),
      aliases: Object.fromEntries(
        Object.keys(aliases).map((alias) => [alias, keeping(objectAt(aliases, alias), (key) => key === 'filter')]),
      ),
    });
  }
  return definitions;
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
export function keepsWholeSource({ mappings, settings }: IndexDefinition): boolean {
  const { enabled, mode = settings['index.mapping.source.mode'], includes, excludes } = objectAt(mappings, '_source');
  return enabled !== false && String(mode).toLowerCase() !== 'disabled' && !includes && !excludes;
}

function keeping(object: JsonObject, keep: (key: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => keep(key)));
}
