import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import type { DeclaredField, Schema, SchemaPart } from './schema.ts';

/** The fields that a cluster has. `get` sends it a GET request for a path, and gives the body of the answer. */
export function clusterSchema(get: (path: string) => Promise<Json | undefined>): Schema {
  const asked = new Map<string, Promise<SchemaPart[]>>();
  return (indices) => {
    const names = (indices ?? ['*']).map(encodeURIComponent).join(',') || '*';
    const path = `/${names}/_field_caps?fields=*&ignore_unavailable=true&allow_no_indices=true`;
    const parts = asked.get(path) ?? get(path).then((body) => (isJsonObject(body) ? partsOf(body) : []));
    asked.set(path, parts);
    return parts;
  };
}

function partsOf({ indices, fields }: JsonObject): SchemaPart[] {
  if (!isJsonArray(indices) || indices.length === 0 || !isJsonObject(fields)) return [];
  const byIndex = new Map<string, Map<string, DeclaredField>>();
  for (const [field, types] of Object.entries(fields)) {
    for (const [type, caps] of Object.entries(isJsonObject(types) ? types : {})) {
      if (type === 'object' || type.startsWith('_') || !isJsonObject(caps) || caps.metadata_field) continue;
      // Only a field of several types lists its indices.
      for (const index of isJsonArray(caps.indices) ? caps.indices : indices.slice(0, 1))
        byIndex.set(String(index), (byIndex.get(String(index)) ?? new Map()).set(field, { type }));
    }
  }
  return [...byIndex].map(([name, own]) => ({ name, fields: own, isComplete: true }));
}
