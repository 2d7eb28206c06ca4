import {
  ElasticsearchError,
  isJsonObject,
  JsonSyntaxError,
  parseJson,
  parseJsonKeepingNumbers,
  stringifyJson,
  type JsonObject,
  type JsonPlace,
} from '../common/index.ts';
import { placeInJson } from '../store/index.ts';
import type { Call } from './call.ts';

export function contentError(text: string, offset: number, problem: string, details?: JsonObject): ElasticsearchError {
  return new ElasticsearchError(400, 'x_content_parse_exception', `[${placeInJson(text, offset)}] ${problem}`, details);
}

export function requireBody(call: Call, what = 'request body'): string {
  if (!/\S/.test(call.body)) throw new ElasticsearchError(400, 'parse_exception', `${what} is required`);
  return call.body;
}

/** Its numbers are JsonNumbers. `places` is filled with where each member stands. */
export function parseObject(text: string, places?: JsonPlace[]): JsonObject {
  try {
    const json = parseJsonKeepingNumbers(text, places);
    if (isJsonObject(json)) return json;
  } catch (error) {
    throw error instanceof JsonSyntaxError ? contentError(text, error.offset, error.problem) : error;
  }
  throw contentError(text, 0, 'The request body must be an object');
}

/** With plain numbers. An absent body is an empty object. */
export function bodyObject({ body }: Call): JsonObject {
  return /\S/.test(body) ? (parseJson(stringifyJson(parseObject(body))) as JsonObject) : {};
}

/** Like `parseObject`, for a request that may have no members but these. */
export function parseKnownMembers(
  text: string,
  requestName: string,
  known: readonly string[],
  places: JsonPlace[] = [],
): JsonObject {
  const object = parseObject(text, places);
  const unknown = places.find(({ parent, key }) => parent === object && !known.includes(key as string));
  if (unknown) throw contentError(text, unknown.keyStart, `[${requestName}] unknown field [${unknown.key}]`);
  return object;
}
