import { isJsonArray, isJsonObject, javaRegExp, JsonNumber, stringifyJson, type Json } from '../../engine/index.ts';
import { malformed } from './stop.ts';

const SHOWN_LENGTH = 500;

export function textOf(value: Json | undefined): string {
  return typeof value === 'string' ? value : stringifyJson(value ?? null);
}

export function shown(value: Json | undefined): string {
  const text = value === undefined ? 'nothing' : stringifyJson(value);
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}

/** One value, or a list of them. */
export function listOf(value: Json | undefined): readonly Json[] {
  return value === undefined || value === null ? [] : isJsonArray(value) ? value : [value];
}

/** Whole numbers are compared digit for digit, and all others as doubles. */
export function compareNumbers(a: JsonNumber, b: JsonNumber): number {
  const areWhole = [a, b].every(({ value }) => /^-?\d+$/.test(value));
  const [first, second] = [a, b].map(({ value }) => (areWhole ? BigInt(value) : Number(value)));
  return first < second ? -1 : first > second ? 1 : 0;
}

export function areEqual(a: Json | undefined, b: Json | undefined): boolean {
  if (a instanceof JsonNumber && b instanceof JsonNumber) return compareNumbers(a, b) === 0;
  if (isJsonArray(a) && isJsonArray(b)) return a.length === b.length && a.every((item, at) => areEqual(item, b[at]));
  if (!isJsonObject(a) || !isJsonObject(b)) return (a ?? null) === (b ?? null);
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && areEqual(a[key], b[key]))
  );
}

export function regExpOf(pattern: string, isFreeSpaced = false): RegExp {
  try {
    return javaRegExp(pattern, isFreeSpaced);
  } catch (error) {
    throw malformed((error as Error).message);
  }
}

/** What stands between the slashes of `/…/`. */
export function slashedPattern(value: Json | undefined): string | undefined {
  return typeof value === 'string' ? /^\/(.+)\/$/s.exec(value.trim())?.[1] : undefined;
}
