import {
  isJsonArray,
  isJsonObject,
  type Answer,
  type AnswerColumn,
  type Json,
  type JsonObject,
  type RestResponse,
} from '../../engine/index.ts';
import { failureOf, jsonBodyOf } from '../../targets/index.ts';
import { arrayAt, valueAt } from '../data/cluster.ts';
import { Incomparable } from '../incomparable.ts';

export const SEQUENCE_COLUMN: AnswerColumn = { name: 'sequence', type: 'integer' };
const KEY_COLUMN: AnswerColumn = { name: 'sort key', type: 'keyword' };
const EVENT_COLUMNS: AnswerColumn[] = [
  { name: '_id', type: 'keyword' },
  { name: '_source', type: '_source' },
];

const ISO_TIME = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** The response to an EQL search as a table, with a row for each event. */
export function eventsOf(response: RestResponse, options: JsonObject): Answer {
  if (response.status >= 300) return failureOf(response);
  const body = jsonBodyOf(response);
  const [events, sequences] = ['events', 'sequences'].map((name) => valueAt(body, 'hits', name));
  const cellsOf = (event: Json): Json[] => EVENT_COLUMNS.map(({ name }) => valueAt(event, name) ?? null);
  const answer = { ok: true, warnings: [], partial: body?.is_partial === true || undefined } as const;
  if (isJsonArray(sequences)) {
    const rows = sequences.flatMap((it, at) => arrayAt(it, 'events').map((event) => [at + 1, ...cellsOf(event)]));
    return { ...answer, columns: [SEQUENCE_COLUMN, ...EVENT_COLUMNS], rows };
  }
  if (!isJsonArray(events)) throw new Incomparable('an EQL response does not list its events');
  const keys = events.map((event) => sortKeyOf(valueAt(event, '_source'), options));
  // Unless the place of every event is known, all of them count as ties.
  const rows = events.map((event, at) => [keys.includes(null) ? null : keys[at], ...cellsOf(event)]);
  return { ...answer, columns: [KEY_COLUMN, ...EVENT_COLUMNS], rows };
}

function sortKeyOf(source: Json | undefined, options: JsonObject): string | null {
  const { timestamp_field: timeField = '@timestamp', tiebreaker_field: tiebreaker } = options;
  const time = timeOf(fieldOf(source, String(timeField)));
  if (time === null || tiebreaker === undefined) return time;
  const value = fieldOf(source, String(tiebreaker)) ?? null;
  return typeof value === 'object' ? null : `${time} ${value}`;
}

/** One text for each millisecond, however it was written. */
function timeOf(value: Json | undefined): string | null {
  const iso = typeof value === 'string' ? ISO_TIME.exec(value) : null;
  const lacksZone = iso?.[0].includes('T') && iso[1] === undefined;
  const time = new Date(iso ? `${iso[0]}${lacksZone ? 'Z' : ''}` : typeof value === 'number' ? value : NaN);
  return Number.isNaN(time.getTime()) ? null : time.toISOString();
}

/** A document may nest a field, or write it with dots. */
function fieldOf(source: Json | undefined, name: string): Json | undefined {
  if (!isJsonObject(source)) return undefined;
  const parent = Object.keys(source).find((key) => name.startsWith(`${key}.`));
  return valueAt(source, name) ?? (parent && fieldOf(source[parent], name.slice(parent.length + 1)));
}
