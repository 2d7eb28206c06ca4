import { illegalArgument, isJsonArray, isJsonObject, setMember, type Json, type JsonObject } from '../common/index.ts';
import { entriesOf, textOf } from './json-members.ts';

/** Dotted keys, and values that are strings, lists of strings, or null for a reset. */
export function flattenSettings(settings: Json | undefined): JsonObject {
  const flatten = (json: Json | undefined, prefix: string): [string, Json][] =>
    entriesOf(json).flatMap(([key, value]): [string, Json][] => {
      if (isJsonObject(value)) return flatten(value, `${prefix}${key}.`);
      return [[prefix + key, value === null ? null : isJsonArray(value) ? value.map(textOf) : textOf(value)]];
    });
  return Object.fromEntries(flatten(settings, ''));
}

export function flattenIndexSettings(settings: Json | undefined): JsonObject {
  const entries = entriesOf(flattenSettings(settings));
  return Object.fromEntries(entries.map(([key, value]) => [key.startsWith('index.') ? key : `index.${key}`, value]));
}

export function applySettings(settings: JsonObject, changes: JsonObject): JsonObject {
  return Object.fromEntries(entriesOf({ ...settings, ...changes }).filter(([, value]) => value !== null));
}

/** The reverse of flattening. A key that lies under another one's value stays dotted. */
export function nestSettings(flat: JsonObject): JsonObject {
  const root: Record<string, Json> = {};
  for (const [key, value] of entriesOf(flat).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const parts = key.split('.');
    let object = root;
    while (parts.length > 1 && (!Object.hasOwn(object, parts[0]) || isJsonObject(object[parts[0]]))) {
      const part = parts.shift() as string;
      if (!Object.hasOwn(object, part)) setMember(object, part, {});
      object = object[part] as Record<string, Json>;
    }
    setMember(object, parts.join('.'), value);
  }
  return root;
}

export function checkWholeNumber(settings: JsonObject, key: string, min: number, max = Infinity): void {
  const text = settings[key];
  if (typeof text !== 'string') return;
  const prefix = `Failed to parse value [${text}] for setting [${key}]`;
  if (!/^-?\d+$/.test(text)) throw illegalArgument(prefix);
  if (Number(text) < min) throw illegalArgument(`${prefix} must be >= ${min}`);
  if (Number(text) > max) throw illegalArgument(`${prefix} must be <= ${max}`);
}

const INDEX_MODES = ['standard', 'time_series', 'logsdb', 'lookup'];

export function checkIndexSettings(settings: JsonObject): void {
  checkWholeNumber(settings, 'index.number_of_shards', 1, 1024);
  checkWholeNumber(settings, 'index.number_of_replicas', 0);
  checkWholeNumber(settings, 'index.mapping.total_fields.limit', 0);
  const mode = textOf(settings['index.mode'] ?? 'standard');
  if (!INDEX_MODES.includes(mode))
    throw illegalArgument(`No enum constant org.elasticsearch.index.IndexMode.${mode.toUpperCase()}`);
  if (mode === 'lookup' && settings['index.number_of_shards'] !== '1') {
    throw illegalArgument(
      `index with [lookup] mode must have [index.number_of_shards] set to 1 or unset; provided ${textOf(settings['index.number_of_shards'])}`,
    );
  }
  if (mode === 'time_series' && settings['index.routing_path'] === undefined) {
    throw illegalArgument('[index.mode=time_series] requires a non-empty [index.routing_path]');
  }
}

const STATIC_SETTINGS =
  /^index\.(number_of_shards|mode|codec|routing_path|uuid|analysis\..*|sort\..*|mapping\.(coerce|ignore_malformed|ignore_above))$/;

export function staticSettingsIn(changes: JsonObject): string[] {
  return Object.keys(changes).filter((key) => STATIC_SETTINGS.test(key));
}
