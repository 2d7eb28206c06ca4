import { isJsonArray, isJsonObject, stringifyJson, type Json, type JsonObject } from '../../engine/index.ts';
import type { Question } from '../questions/question.ts';
import { queryAsOf } from '../replay/as-of.ts';

const ISO_FORMAT = 'strict_date_optional_time';

export function usesClock({ request: { query, filter } }: Question): boolean {
  return /\bnow\b/i.test(query + stringifyJson(filter ?? null));
}

/** The question with that time in place of `NOW()`, and of `now` in the ranges of its filter. */
export function withClockPinned(question: Question, time: number): Question {
  if (!usesClock(question)) return question;
  const { request, language } = question;
  const iso = new Date(time).toISOString();
  return question.with({
    ...request,
    query: language === 'esql' ? queryAsOf(request.query, iso, 'now') : request.query,
    filter: request.filter && (pinned(request.filter, iso) as JsonObject),
  });
}

function pinned(json: Json | undefined, iso: string, isRange = false): Json | undefined {
  if (isJsonArray(json)) return json.map((item) => pinned(item, iso) ?? null);
  if (!isJsonObject(json)) return json;
  const members = Object.entries(json).map(([key, value]) => [
    key,
    isRange && isJsonObject(value) ? pinnedBounds(value, iso) : pinned(value, iso, key === 'range'),
  ]);
  return Object.fromEntries(members) as JsonObject;
}

function pinnedBounds(bounds: JsonObject, iso: string): JsonObject {
  const moved = Object.entries(bounds).flatMap(([key, value]) =>
    typeof value === 'string' && /^now($|[-+/])/.test(value) ? [[key, `${iso}||${value.slice(3)}`]] : [],
  );
  if (moved.length === 0) return bounds;
  const format = `${String(bounds.format ?? 'epoch_millis')}||${ISO_FORMAT}`;
  return { ...bounds, ...Object.fromEntries(moved), format: bounds.format ? format : `${ISO_FORMAT}||epoch_millis` };
}
