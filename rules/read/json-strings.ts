import { isJsonArray, isJsonObject, parseJsonKeepingNumbers, type Json, type JsonPlace } from '../../engine/index.ts';
import type { SavedQuery } from './saved-query.ts';

/** The way to a value. It goes on inside a string that holds JSON itself. */
export type Path = readonly (string | number)[];

/** Where the character at `offset` of the string at `path` is written in the text. */
export function offsetInJson(text: string, path: Path, offset: number): number {
  const places: JsonPlace[] = [];
  let value: Json | undefined = parseJsonKeepingNumbers(text, places);
  let [start, depth] = [0, 0];
  for (; isJsonArray(value) || isJsonObject(value); depth++) {
    const [parent, key]: [object, string | number] = [value, path[depth]];
    start = places.find((place) => place.parent === parent && place.key === key)?.start ?? start;
    value = (parent as Record<string | number, Json | undefined>)[key];
  }
  const inString = depth < path.length ? offsetInJson(String(value), path.slice(depth), offset) : offset;
  let at = start + 1;
  for (let read = 0; read < inString; read++) at += text[at] !== '\\' ? 1 : text[at + 1] === 'u' ? 6 : 2;
  return at;
}

export function tryParseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** A member whose name may be written with its dots, or as objects within objects. */
export function memberAt(
  json: Json | undefined,
  name: string,
): { readonly value: Json; readonly path: Path } | undefined {
  if (!isJsonObject(json)) return undefined;
  const parts = name.split('.');
  for (let count = parts.length; count > 0; count--) {
    const key = parts.slice(0, count).join('.');
    const value = Object.hasOwn(json, key) ? json[key] : undefined;
    const rest =
      count === parts.length
        ? value !== undefined && { value, path: [] }
        : memberAt(value, parts.slice(count).join('.'));
    if (rest) return { value: rest.value, path: [key, ...rest.path] };
  }
  return undefined;
}

/** The first of these members that holds some text. */
export function textAt(json: Json | undefined, ...names: string[]): string | undefined {
  return names
    .map((name) => memberAt(json, name)?.value)
    .find((it): it is string => typeof it === 'string' && it.trim() !== '');
}

/** A query within one JSON document. */
export interface Found extends Omit<SavedQuery, 'line' | 'placeOf'> {
  readonly path: Path;
}
