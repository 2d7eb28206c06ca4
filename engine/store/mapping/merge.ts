import { illegalArgument, isJsonObject, stringifyJson, type Json, type JsonObject } from '../../common/index.ts';
import { explainingFailure, mappingError } from '../errors.ts';
import { entriesOf, flagOf, javaText, listOf, objectOf, textOf } from '../json-members.ts';
import { canonicalLeaf } from './checks.ts';

const OBJECT_TYPES: readonly unknown[] = [undefined, 'object', 'nested', 'passthrough'];

export function isObjectDefinition(definition: JsonObject): boolean {
  return OBJECT_TYPES.includes(definition.type);
}

export function joinPath(parent: string, name: string): string {
  return parent ? `${parent}.${name}` : name;
}

/** Settles two definitions of one field, of which at least one is not an object. */
type Settle = (path: string, old: JsonObject, change: JsonObject) => JsonObject;

/** Turns dotted names into objects or, where `subobjects` is off, objects into dotted names. */
export function normalizeMapping(object: JsonObject, path = ''): JsonObject {
  if (object.properties === undefined) return object;
  const isFlat = !flagOf(object.subobjects, true) || object.type === 'passthrough';
  const properties = new Map<string, JsonObject>();
  const add = (name: string, definition: Json): void => {
    if (!isJsonObject(definition)) {
      throw mappingError(`Expected map for property [fields] on field [${name}] but got a class java.lang.String`);
    }
    if (name.trim() === '')
      throw mappingError(name ? 'field name cannot contain only whitespaces' : 'field name cannot be an empty string');
    const dot = isFlat ? -1 : name.indexOf('.');
    if (dot >= 0 && dot < name.length - 1)
      return add(name.slice(0, dot), { properties: { [name.slice(dot + 1)]: definition } });
    const isObject = isObjectDefinition(definition);
    if (isObject && definition.type === undefined && !('properties' in definition || 'enabled' in definition)) {
      throw mappingError(`No type specified for field [${name}]`);
    }
    if (isFlat && isObject)
      return entriesOf(definition.properties).forEach(([inner, child]) => add(`${name}.${inner}`, child));
    const fullName = joinPath(path, name);
    const normal = isObject ? normalizeMapping(definition, fullName) : canonicalLeaf(name, definition);
    const old = properties.get(name);
    properties.set(name, old ? mergeFields(fullName, old, normal, redefineLeaf) : normal);
  };
  for (const [name, definition] of entriesOf(object.properties)) add(name, definition);
  return { ...object, properties: Object.fromEntries(properties) };
}

function mergeFields(path: string, old: JsonObject, change: JsonObject, settle: Settle): JsonObject {
  if (!isObjectDefinition(old) || !isObjectDefinition(change)) return settle(path, old, change);
  return { ...old, ...change, ...mergeChildren(path, 'properties', old, change, settle) };
}

function mergeChildren(path: string, key: string, old: JsonObject, change: JsonObject, settle: Settle): JsonObject {
  const children = new Map(entriesOf(old[key]));
  for (const [name, child] of entriesOf(change[key])) {
    const oldChild = children.get(name);
    children.set(
      name,
      oldChild ? mergeFields(joinPath(path, name), objectOf(oldChild), objectOf(child), settle) : child,
    );
  }
  return children.size > 0 ? { [key]: Object.fromEntries(children) } : {};
}

/** The options that cannot be changed, with their defaults. */
const FIXED_OPTIONS: JsonObject = {
  index: true,
  store: false,
  doc_values: true,
  null_value: null,
  normalizer: null,
  analyzer: 'default',
  format: 'strict_date_optional_time||epoch_millis',
  scaling_factor: null,
  time_series_dimension: false,
  time_series_metric: null,
};

/** Between two definitions in one mapping or document. */
export function typeConflict(path: string, old: JsonObject, change: JsonObject): Error {
  if (isObjectDefinition(old)) {
    return illegalArgument(`can't merge a non object mapping [${path}] with an object mapping`);
  }
  return illegalArgument(
    `mapper [${path}] cannot be changed from type [${textOf(old.type)}] to [${isObjectDefinition(change) ? 'ObjectMapper' : textOf(change.type)}]`,
  );
}

function updateLeaf(path: string, old: JsonObject, change: JsonObject): JsonObject {
  if (isObjectDefinition(change)) throw typeConflict(path, change, old);
  return redefineLeaf(path, old, change);
}

function redefineLeaf(path: string, old: JsonObject, change: JsonObject): JsonObject {
  if (old.type !== change.type) throw typeConflict(path, old, change);
  const conflicts = entriesOf(FIXED_OPTIONS).flatMap(([option, otherwise]) => {
    const [from, to] = [old, change].map((definition) => javaText(definition[option] ?? otherwise));
    return from === to ? [] : [`\n\tCannot update parameter [${option}] from [${from}] to [${to}]`];
  });
  if (old.value !== undefined && stringifyJson(change.value ?? old.value) !== stringifyJson(old.value)) {
    conflicts.push(`\n\tCannot update parameter [value] from [${javaText(old.value)}] to [${javaText(change.value)}]`);
  }
  if (conflicts.length > 0)
    throw illegalArgument(`Mapper for [${path}] conflicts with existing mapper:${conflicts.join('')}`);
  const constant = old.value === undefined ? {} : { value: old.value };
  return { ...change, ...constant, ...mergeChildren(path, 'fields', old, change, updateLeaf) };
}

function mergeRoots(old: JsonObject, change: JsonObject, settle: Settle): JsonObject {
  if (Object.keys(change).join() === '_doc')
    throw illegalArgument(
      'The mapping definition cannot be nested under a type [_doc] unless include_type_name is set to true.',
    );
  const inherited = old.subobjects === undefined ? {} : { subobjects: old.subobjects };
  const merged = mergeFields(
    '',
    old,
    explainingFailure(() => normalizeMapping({ ...inherited, ...change })),
    settle,
  );
  const runtime = entriesOf({ ...objectOf(old.runtime), ...objectOf(change.runtime) }).filter(
    ([, field]) => field !== null,
  );
  return { ...merged, runtime: runtime.length > 0 ? Object.fromEntries(runtime) : undefined };
}

/** As `PUT _mapping` does it: fields are added, and only some of their options may change. */
export function updateMapping(old: JsonObject, change: JsonObject): JsonObject {
  return mergeRoots(old, change, updateLeaf);
}

/** As templates and a creation request combine: a later field, or dynamic template, replaces one of the same name. */
export function overlayMappings(mappings: readonly JsonObject[]): JsonObject {
  const templates = new Map(
    mappings.flatMap((mapping) =>
      listOf(mapping.dynamic_templates).map((named) => [Object.keys(objectOf(named))[0], named]),
    ),
  );
  const merged = mappings.reduce((old, change) => mergeRoots(old, change, (_path, _old, later) => later), {});
  return templates.size > 0 ? { ...merged, dynamic_templates: [...templates.values()] } : merged;
}
