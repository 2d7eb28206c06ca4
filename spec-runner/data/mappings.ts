import { isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import type { IndexDefinition } from './dataset.ts';

/** Takes a bare mapping, the body that creates an index, or what `GET /INDEX/_mapping` answers. */
export function definitionOf(json: JsonObject): IndexDefinition {
  if (isJsonObject(json.mappings) || isJsonObject(json.settings)) return json;
  const [only, ...others] = Object.values(json);
  const isResponse = others.length === 0 && !json.properties && isJsonObject(only) && isJsonObject(only.mappings);
  return { mappings: isResponse ? (only.mappings as JsonObject) : json };
}

/** Gives the field's new mapping, or undefined to remove it. */
export type FieldChange = (field: JsonObject, path: string, isMultiField: boolean) => JsonObject | undefined;

/** A copy of a mapping in which every field, at any depth, has been through `change`. */
export function changeFields(parent: JsonObject, change: FieldChange, prefix = ''): JsonObject {
  const changed = { ...parent };
  for (const group of ['properties', 'fields']) {
    const fields = parent[group];
    if (!isJsonObject(fields)) continue;
    const entries = Object.entries(fields).flatMap(([name, field]): [string, Json | undefined][] => {
      if (!isJsonObject(field)) return [[name, field]];
      const next = change(field, prefix + name, group === 'fields');
      return next ? [[name, changeFields(next, change, `${prefix}${name}.`)]] : [];
    });
    changed[group] = Object.fromEntries(entries);
  }
  return changed;
}

/** Every field of a mapping, by its dotted path. */
export function fieldsOf(mappings: JsonObject): Map<string, JsonObject> {
  const fields = new Map<string, JsonObject>();
  changeFields(mappings, (field, path) => {
    fields.set(path, field);
    return field;
  });
  return fields;
}

/** Whether a mapping says anything about which fields there are. */
export function hasFields(mappings: JsonObject): boolean {
  return ['properties', 'dynamic', 'dynamic_templates'].some((key) => mappings[key] !== undefined);
}

export function withFields(mappings: JsonObject, types: ReadonlyMap<string, string>): JsonObject {
  if (types.size === 0) return mappings;
  const added = [...types].map(([name, type]) => [
    name,
    { type, ...(type === 'scaled_float' && { scaling_factor: 100 }) },
  ]);
  return {
    ...mappings,
    properties: { ...(mappings.properties as JsonObject), ...(Object.fromEntries(added) as JsonObject) },
  };
}
