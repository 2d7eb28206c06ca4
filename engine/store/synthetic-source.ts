// An index with synthetic `_source` keeps none, and rebuilds one from its fields.
import {
  isJsonArray,
  JsonNumber,
  parseJsonKeepingNumbers,
  stringifyJson,
  unsupported,
  ValueFailure,
  type Json,
  type JsonObject,
} from '../common/index.ts';
import {
  compareUtf8,
  dateFormat,
  NANOS_PER_MILLI,
  isList,
  printDouble,
  printFloat,
  typeModule,
  type Scalar,
} from '../types/index.ts';
import { entriesOf, flagOf, objectOf, textOf } from './json-members.ts';
import { readLeaf, TOO_LONG, type Leaf, type Mapping, type ObjectNode } from './mapping/index.ts';

/** A cluster without the licence for it writes `stored` into the settings of a new index. */
export function hasSyntheticSource({ root, settings }: Mapping): boolean {
  const mode = settings['index.mapping.source.mode'] ?? objectOf(root.definition._source).mode;
  if (mode !== undefined) return textOf(mode).toLowerCase() === 'synthetic';
  return settings['index.mode'] === 'logsdb' || settings['index.mode'] === 'time_series';
}

export function keepsArrays({ settings }: Mapping): boolean {
  const keep = settings['index.mapping.synthetic_source_keep'];
  return keep === undefined ? settings['index.mode'] === 'logsdb' : keep === 'arrays';
}

const PLAIN = /^(keyword|byte|short|integer|long|unsigned_long|double|float|boolean|ip)$/;
const ALSO_REBUILT = /^(text|date|date_nanos|version|constant_keyword)$/;
const CHANGING_OPTIONS = ['normalizer', 'null_value', 'copy_to', 'synthetic_source_keep', 'doc_values'];

function refuse(path: string): never {
  throw unsupported(`rebuilding the field [${path}] of a synthetic [_source]`);
}

const flat = (json: Json): Json[] => (isJsonArray(json) ? json.flatMap(flat) : [json]);
const oneOrAll = (values: readonly Json[]): Json | undefined => (values.length > 1 ? values : values.at(0));

function scalarOf(leaf: Leaf, json: Json): Scalar | typeof TOO_LONG {
  try {
    const read = readLeaf(leaf, json);
    return read === null || (read !== TOO_LONG && isList(read)) ? refuse(leaf.path) : read;
  } catch (failure) {
    if (failure instanceof ValueFailure) refuse(leaf.path);
    throw failure;
  }
}

function jsonOf({ type, mappingType, definition: { format, locale } }: Leaf, value: Scalar): Json {
  if (typeof format === 'string') {
    const nanos = (value as bigint) * (type === 'datetime' ? NANOS_PER_MILLI : 1n);
    return dateFormat(format, { locale: textOf(locale ?? 'en') }).print(nanos);
  }
  if (typeof value === 'number' && type.endsWith('double'))
    return new JsonNumber(mappingType === 'float' ? printFloat(value) : printDouble(value));
  const cell = typeModule(type).toCell(value);
  return typeof cell === 'string' || typeof cell === 'boolean' ? cell : new JsonNumber(typeModule(type).print(value));
}

/** Doc values come sorted, and then what was too long for them. */
export function rebuiltValues(leaf: Leaf, given: readonly Json[], keepsOrder = false): Json[] {
  const read = given.map((json) => (json === null ? null : scalarOf(leaf, json)));
  const tooLong = given.filter((_, at) => read[at] === TOO_LONG).map(textOf);
  const kept = read.filter((it) => it !== TOO_LONG);
  if (keepsOrder) return [...kept.map((it) => (it === null ? null : jsonOf(leaf, it))), ...tooLong];
  const { order } = leaf.column ?? refuse(leaf.path);
  const values = kept.filter((it) => it !== null);
  const { compare } = typeModule(leaf.type);
  if (order !== 'source') values.sort(compare);
  const isRepeat = (at: number): boolean => order === 'distinct' && at > 0 && compare(values[at - 1], values[at]) === 0;
  return [...values.filter((_, at) => !isRepeat(at)).map((it) => jsonOf(leaf, it)), ...tooLong];
}

/** Text is rebuilt from a keyword under it, if it has one. */
export function keywordUnder({ mappingType, definition, multiFields }: Leaf): Leaf | undefined {
  if (mappingType !== 'text' || flagOf(definition.store, false)) return undefined;
  return multiFields.find((it) => it.mappingType === 'keyword' && !it.normalize && it.column?.order !== 'source');
}

function rebuiltLeaf(leaf: Leaf, given: readonly Json[], withArrays: boolean): Json | undefined {
  const { mappingType, definition, path } = leaf;
  const isPlain = PLAIN.test(mappingType);
  if (!(isPlain || ALSO_REBUILT.test(mappingType)) || CHANGING_OPTIONS.some((it) => it in definition)) refuse(path);
  const values = given.flatMap(flat);
  if (withArrays && (given.length > 1 || given.some(isJsonArray))) {
    if (isPlain && given.length === 1) return rebuiltValues(leaf, values, true);
    if (mappingType === 'text' && values.length > 1 && values.every((it) => typeof it === 'string')) return values;
    if (values.length > 1) refuse(path);
  }
  return oneOrAll(rebuiltValues(keywordUnder(leaf) ?? leaf, values));
}

function rebuiltObject(node: ObjectNode, given: readonly Json[], withArrays: boolean): Json | undefined {
  if (node.isNested || !node.enabled || 'synthetic_source_keep' in node.definition) refuse(node.path);
  if (withArrays && given.some(isJsonArray)) return given.length === 1 ? given[0] : refuse(node.path);
  const members = new Map<string, Json[]>();
  for (const [key, value] of given.flatMap(flat).flatMap(entriesOf)) {
    const [name, ...rest] = node.children.has(key) ? [key] : key.split('.');
    const member: Json = rest.length > 0 ? { [rest.join('.')]: value } : value;
    if (!members.get(name)?.push(member)) members.set(name, [member]);
  }
  const entries = [...members]
    .sort(([a], [b]) => compareUtf8(a, b))
    .flatMap(([name, values]) => {
      const child = node.children.get(name) ?? refuse(name);
      const value = child.isLeaf ? rebuiltLeaf(child, values, withArrays) : rebuiltObject(child, values, withArrays);
      return value === undefined ? [] : [[name, value] as const];
    });
  return entries.length > 0 ? (Object.fromEntries(entries) as JsonObject) : undefined;
}

export function rebuiltSource(mapping: Mapping, source: string): string {
  return stringifyJson(rebuiltObject(mapping.root, [parseJsonKeepingNumbers(source)], keepsArrays(mapping)) ?? {});
}
