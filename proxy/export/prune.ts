import {
  isJsonArray,
  isJsonObject,
  matchesAnyWildcard,
  stringifyJson,
  type Json,
  type JsonObject,
} from '../../engine/index.ts';
import { changeFields, fieldsOf } from '../../spec-runner/index.ts';
import { objectAt } from '../data/cluster.ts';
import type { Bundle, Index, Test } from './bundle.ts';
import { fieldsRead, namesInFilter } from './fields-read.ts';

/** Leaves out of the documents and the mappings what no query of the bundle reads. */
export function withFieldsRead({ tests, indices }: Bundle): Bundle {
  return { tests, indices: indices.map((index) => pruned(index, tests)) };
}

function pruned(index: Index, tests: readonly Test[]): Index {
  const { settings, aliases } = index;
  const runtime = objectAt(index.mappings, 'runtime');
  const fields = fieldsOf(index.mappings);
  const known = [...fields.keys(), ...Object.keys(runtime)];
  const reads = tests.map((test) => fieldsRead(test, known));
  const patterns = [...reads.flatMap(({ values }) => values), ...namesInFilter(aliases), ...neededToIndex(index)];
  if (patterns.includes('_source')) return index;

  const read = withSources(
    known.filter((name) => matchesAnyWildcard(patterns, name)),
    fields,
    runtime,
  );
  const mentioned = [
    ...reads.flatMap((it) => it.mentioned),
    ...[settings['index.sort.field'] ?? []].flat().map(String),
  ];
  const mapped = withSources(
    [...read, ...known.filter((name) => matchesAnyWildcard(mentioned, name))],
    fields,
    runtime,
  );
  for (const name of mapped) for (const target of copyTargets(fields.get(name))) mapped.add(target);
  const paths = new Set([...mapped].flatMap(withParents));
  const mappings = changeFields(index.mappings, (field, path) => (paths.has(path) ? field : undefined));
  const keptRuntime = Object.entries(runtime).filter(([name]) => mapped.has(name));

  // The value of an object is that of its fields. Any other field takes all that is below it, as a point its `lat`.
  const isLeaf = (name: string): boolean =>
    !['object', 'nested', undefined].includes(fields.get(name)?.type as string) || name in runtime;
  const leaves = new Set([...read].filter(isLeaf));
  const isRead = (path: string): boolean => withParents(path).some((name) => leaves.has(name));
  // An id chooses the shard of its document.
  const keepsIds = patterns.includes('_id') || Number(settings['index.number_of_shards'] ?? 1) > 1;
  return {
    ...index,
    mappings: { ...mappings, runtime: keptRuntime.length > 0 ? Object.fromEntries(keptRuntime) : undefined },
    documents: index.documents.map(({ id, source }) => ({
      id: keepsIds ? id : undefined,
      source: (only(source, '', isRead) ?? {}) as JsonObject,
    })),
  };
}

/** An index of time series refuses documents without these, and a data stream's without their time. */
export function neededToIndex({ settings, mappings }: Pick<Index, 'settings' | 'mappings'>): string[] {
  if (settings['index.mode'] !== 'time_series') return settings['index.mode'] === 'logsdb' ? ['@timestamp'] : [];
  const dimensions = [...fieldsOf(mappings)].filter(([, field]) => field.time_series_dimension === true);
  return [
    '@timestamp',
    ...dimensions.map(([name]) => name),
    ...[settings['index.routing_path'] ?? []].flat().map(String),
  ];
}

/** These fields, and those from which they take their values: as a multi-field, an alias, a copy or by a script. */
export function withSources(
  names: readonly string[],
  fields: ReadonlyMap<string, JsonObject>,
  runtime: JsonObject,
): Set<string> {
  const found = new Set(names);
  for (const name of found) {
    const field = name in runtime ? objectAt(runtime, name) : (fields.get(name) ?? {});
    const script = stringifyJson(field.script ?? '');
    const parent = withParents(name).at(-2) ?? '';
    if (fields.get(parent)?.fields) found.add(parent);
    if (field.type === 'alias') found.add(String(field.path));
    for (const [other, mapping] of fields) {
      if (copyTargets(mapping).includes(name) || (field.script && script.includes(other))) found.add(other);
    }
  }
  return found;
}

function copyTargets(field: JsonObject | undefined): string[] {
  return [field?.copy_to ?? []].flat().map(String);
}

/** `a.b.c` gives `a`, `a.b` and `a.b.c`. */
function withParents(path: string): string[] {
  return path.split('.').map((_, at, parts) => parts.slice(0, at + 1).join('.'));
}

/** Undefined if nothing of it is read. */
function only(json: Json | undefined, path: string, isRead: (path: string) => boolean): Json | undefined {
  if (path !== '' && isRead(path)) return json;
  if (isJsonArray(json)) {
    const items = json.map((item) => only(item, path, isRead)).filter((item) => item !== undefined);
    return items.length > 0 ? items : undefined;
  }
  if (!isJsonObject(json)) return undefined;
  const members = Object.keys(json)
    .map((key) => [key, only(json[key], path === '' ? key : `${path}.${key}`, isRead)] as const)
    .filter(([, value]) => value !== undefined);
  return members.length > 0 ? Object.fromEntries(members) : undefined;
}
