import { parse } from 'yaml';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import { memberAt, textAt, tryParseJson } from '../read/json-strings.ts';
import type { DeclaredField, Schema, SchemaPart } from './schema.ts';

type Entry = [string, DeclaredField];

const listOf = (json: Json | undefined): readonly Json[] => (isJsonArray(json) ? json : json ? [json] : []);
const objectsOf = (json: Json | undefined): JsonObject[] => listOf(json).filter((item) => isJsonObject(item));
const membersOf = (json: Json | undefined): [string, Json | undefined][] =>
  isJsonObject(json) ? Object.entries(json) : [];

/**
 * Reads, from JSON or YAML: a mapping, an index or component template, what Elasticsearch answers when asked for those,
 * ECS's `ecs_flat.yml`, an integration's `fields/*.yml`, or a map from field to type, also one for each index pattern.
 */
export function readSchema(file: string, text: string): Schema {
  let json = tryParseJson(text);
  try {
    json ??= parse(text, { maxAliasCount: -1, uniqueKeys: false, merge: true }) as Json;
  } catch (cause) {
    throw new Error(`${file} is neither JSON nor YAML: ${(cause as Error).message.split('\n')[0]}`, { cause });
  }
  const parts = partsOf(json, file).filter(({ fields }) => fields.size > 0);
  if (parts.length > 0) return () => parts;
  throw new Error(
    `${file} declares no fields: a schema is a mapping, an index template, ecs_flat.yml, an integration's fields, or a map from field to type`,
  );
}

function partsOf(json: Json | undefined, name: string): SchemaPart[] {
  if (isJsonArray(json)) return [{ fields: new Map(ofIntegration(json, '')) }];
  if (!isJsonObject(json)) return [];
  const templates = [...objectsOf(json.index_templates), ...objectsOf(json.component_templates)];
  if (templates.length > 0)
    return templates.flatMap((it) => partsOf(it.index_template ?? it.component_template, textAt(it, 'name') ?? name));
  const mapping = mappingIn(json);
  if (mapping) {
    const indices = json.index_patterns ? listOf(json.index_patterns).map(String) : undefined;
    return [{ fields: ofMapping(mapping), indices, name: indices && name }];
  }
  const members = membersOf(json);
  if (members.some(([, value]) => isJsonObject(value) && isJsonObject(value.mappings))) return members.flatMap(ofIndex);
  if (members.some(([, value]) => textAt(value, 'flat_name'))) return [{ fields: new Map(members.flatMap(ofEcs)) }];
  if (members.some(([key]) => key.includes('*')) && members.every(([, value]) => isJsonObject(value)))
    return members.map(([key, value]) => ({ indices: key.split(','), fields: new Map(ofMap(value, '')) }));
  return [{ fields: new Map(ofMap(json, '')) }];
}

function mappingIn(json: JsonObject): Json | undefined {
  const mapping = memberAt(json, 'template.mappings')?.value ?? json.mappings;
  if (isJsonObject(mapping)) return mapping._doc ?? mapping;
  return isJsonObject(json.properties) ? json : undefined;
}

/** One member of the answer to `GET /INDEX` or `GET /INDEX/_mapping`. */
function ofIndex([name, index]: [string, Json | undefined]): SchemaPart[] {
  if (!isJsonObject(index)) return [];
  if (index.index_patterns) return partsOf(index, name);
  const stream = /^(?:partial-)?\.ds-(.+)-\d{4}\.\d\d\.\d\d-\d+$/.exec(name)?.slice(1) ?? [];
  const indices = [name, ...stream, ...membersOf(index.aliases).map(([alias]) => alias)];
  return [{ name, indices, fields: ofMapping(mappingIn(index)) }];
}

function ofMapping(mapping: Json | undefined): Map<string, DeclaredField> {
  const fields = new Map<string, DeclaredField>();
  const aliases = new Map<string, string | undefined>();
  const visit = (members: Json | undefined, prefix: string): void => {
    for (const [key, field] of membersOf(members)) {
      if (!isJsonObject(field)) continue;
      const [name, type] = [prefix + key, textAt(field, 'type') ?? 'object'];
      const isClosed = field.dynamic !== true && field.dynamic !== 'true' && membersOf(field.properties).length > 0;
      if (type === 'alias') aliases.set(name, textAt(field, 'path'));
      else if (type !== 'object' || !isClosed) fields.set(name, { type: type === 'passthrough' ? 'object' : type });
      visit(field.properties ?? field.fields, `${name}.`);
      if (type === 'passthrough') visit(field.properties, '');
    }
  };
  if (isJsonObject(mapping)) for (const members of [mapping.properties, mapping.runtime]) visit(members, '');
  for (const [name, path = ''] of aliases) fields.set(name, fields.get(path) ?? { type: 'unknown' });
  return fields;
}

/** A field as ECS and the integrations describe it, with its sub-fields. */
function described(name: string, field: JsonObject, type: string): Entry[] {
  const subFields = objectsOf(field.multi_fields).map((sub): Entry => [
    `${name}.${textAt(sub, 'name')}`,
    { type: textAt(sub, 'type') ?? 'keyword' },
  ]);
  return [[name, { type, isArray: listOf(field.normalize).includes('array') }], ...subFields];
}

function ofEcs([name, field]: [string, Json | undefined]): Entry[] {
  return isJsonObject(field) ? described(name, field, textAt(field, 'type') ?? 'unknown') : [];
}

function ofIntegration(list: Json | undefined, prefix: string): Entry[] {
  return objectsOf(list).flatMap((field): Entry[] => {
    const [own, type] = [textAt(field, 'name'), textAt(field, 'type')];
    if (own === undefined) return ofIntegration(field.fields, prefix);
    const name = prefix + own;
    if (name.includes('*')) return [[name.replace(/\.?[^.]*\*.*/, ''), { type: 'object' }]];
    const members = ofIntegration(field.fields, `${name}.`);
    if (members.length > 0) return type === 'nested' ? [[name, { type }], ...members] : members;
    if (type === 'alias' || type === 'array') return [[name, { type: 'unknown', isArray: type === 'array' }]];
    return described(name, field, type === 'group' ? 'object' : (type ?? (field.external ? 'unknown' : 'keyword')));
  });
}

const MAPPED_AS = new Map(Object.entries({ datetime: 'date', int: 'integer', bool: 'boolean', string: 'keyword' }));

function ofMap(json: Json | undefined, prefix: string): Entry[] {
  return membersOf(json).flatMap(([key, value]): Entry[] => {
    if (typeof value !== 'string') return ofMap(value, `${prefix}${key}.`);
    const type = MAPPED_AS.get(value) ?? value;
    return /^[a-z_]+$/.test(type) ? [[prefix + key, { type }]] : [];
  });
}
