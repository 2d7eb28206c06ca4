import { LosslessNumber, parse, stringify } from 'lossless-json';

/** A number as it was written, for where `1.0`, `1` and `1.00` differ. Its text is in `value`. */
export { LosslessNumber as JsonNumber };

export type Json = null | boolean | number | bigint | string | LosslessNumber | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof LosslessNumber);
}

/** Integers beyond 2^53 become bigints, all other numbers plain ones. Throws a SyntaxError. */
export function parseJson(text: string): Json {
  return parse(text, null, (digits) =>
    /^-?\d+$/.test(digits) && !Number.isSafeInteger(Number(digits)) ? BigInt(digits) : Number(digits),
  ) as Json;
}

/** Every number becomes a JsonNumber. Throws a SyntaxError. */
export function parseJsonKeepingNumbers(text: string): Json {
  return parse(text) as Json;
}

/** Like JSON.stringify, but bigints and JsonNumbers are written digit for digit. */
export function stringifyJson(value: unknown, indent?: number): string {
  return stringify(value, null, indent) ?? 'null';
}
