import { isJsonArray, isJsonObject, type Json } from '../engine/index.ts';

/** A copy in which each value that is neither a list nor an object has been through `change`. */
export function withLeaves(
  json: Json,
  change: (leaf: Json, path: readonly string[]) => Json,
  path: readonly string[] = [],
): Json {
  if (isJsonArray(json)) return json.map((item) => withLeaves(item, change, path));
  if (!isJsonObject(json)) return change(json, path);
  return Object.fromEntries(
    Object.entries(json).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, withLeaves(value, change, [...path, key])]],
    ),
  );
}
