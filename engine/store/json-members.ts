import { isJsonArray, isJsonObject, JsonNumber, stringifyJson, type Json, type JsonObject } from '../common/index.ts';

export function entriesOf(value: Json | undefined): [string, Json][] {
  return isJsonObject(value)
    ? (Object.entries(value).filter(([, member]) => member !== undefined) as [string, Json][])
    : [];
}

export function objectOf(value: Json | undefined): JsonObject {
  return isJsonObject(value) ? value : {};
}

/** Most options that take a list also take its one element. */
export function listOf(value: Json | undefined): readonly Json[] {
  if (value === undefined || value === null) return [];
  return isJsonArray(value) ? value : [value];
}

export function stringsOf(value: Json | undefined): string[] {
  return listOf(value).map(textOf);
}

export function textOf(value: Json | undefined): string {
  return typeof value === 'string' ? value : stringifyJson(value);
}

/** Flags may be written as strings. */
export function flagOf(value: Json | undefined, otherwise: boolean): boolean {
  return value === undefined || value === null ? otherwise : value === true || value === 'true';
}

function ownMember(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Objects merge member by member; anything else is replaced. */
export function deepMerge(base: JsonObject, changes: JsonObject): JsonObject {
  const merged = entriesOf(changes).map(([key, change]): [string, Json] => {
    const old = ownMember(base, key);
    return [key, isJsonObject(old) && isJsonObject(change) ? deepMerge(old, change) : change];
  });
  return { ...base, ...Object.fromEntries(merged) };
}

/** As Java prints a parsed value, which is how error messages quote one. */
export function javaText(value: Json | undefined): string {
  if (isJsonArray(value)) return `[${value.map(javaText).join(', ')}]`;
  if (!isJsonObject(value)) return String(value);
  return `{${entriesOf(value)
    .map(([key, member]) => `${key}=${javaText(member)}`)
    .join(', ')}}`;
}

/** The name of the token that a value starts with, as error messages have it. */
export function tokenOf(value: Json | undefined): string {
  if (value === null || value === undefined) return 'VALUE_NULL';
  if (typeof value === 'string') return 'VALUE_STRING';
  if (typeof value === 'boolean') return 'VALUE_BOOLEAN';
  if (typeof value !== 'object' || value instanceof JsonNumber) return 'VALUE_NUMBER';
  return isJsonArray(value) ? 'START_ARRAY' : 'START_OBJECT';
}

/** `line:column`, where columns count bytes. */
export function placeInJson(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `${lines.length}:${Buffer.byteLength(lines[lines.length - 1]) + 1}`;
}
