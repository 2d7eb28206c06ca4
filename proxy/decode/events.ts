import {
  isJsonArray,
  isJsonObject,
  stringifyJson,
  type Answer,
  type AnswerColumn,
  type Json,
  type JsonObject,
  type RestResponse,
} from '../../engine/index.ts';
import { failureOf, jsonBodyOf } from '../../targets/index.ts';
import { arrayAt, valueAt } from '../data/cluster.ts';
import { Incomparable } from '../incomparable.ts';

export const JOIN_KEYS_COLUMN: AnswerColumn = { name: 'join keys', type: 'keyword' };
const KEY_COLUMN: AnswerColumn = { name: 'sort key', type: 'keyword' };
const EVENT_COLUMNS: AnswerColumn[] = [
  { name: '_id', type: 'keyword' },
  { name: '_source', type: '_source' },
];

/** What the engine says that another server may answer otherwise to a sequence or a sample. */
export interface Freedom {
  /** As the column of join keys has them. */
  readonly keys: ReadonlySet<Json>;
  readonly isCutFree: boolean;
}

/** It is kept beside the answer, since it names join keys and so must not reach a journal. */
export const FREEDOMS = new WeakMap<Answer, Freedom>();

const ISO_TIME = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** The response to an EQL search as a table, with a row for each event or sequence. A row ends on `_id` and `_source`. */
export function eventsOf(response: RestResponse, options: JsonObject): Answer {
  if (response.status >= 300) return failureOf(response);
  const body = jsonBodyOf(response);
  const [events, sequences] = ['events', 'sequences'].map((name) => valueAt(body, 'hits', name));
  const cellsOf = (event: Json): Json[] => EVENT_COLUMNS.map(({ name }) => valueAt(event, name) ?? null);
  const answer = { ok: true, warnings: [], partial: body?.is_partial === true || undefined } as const;
  if (isJsonArray(sequences)) {
    const columns = [KEY_COLUMN, JOIN_KEYS_COLUMN, ...EVENT_COLUMNS];
    const table = {
      ...answer,
      columns,
      rows: allOrNoKeys(sequences.map((sequence) => sequenceRow(sequence, options))),
    };
    const freedom = body?.determinacy;
    if (isJsonObject(freedom)) {
      const keys = new Set(arrayAt(freedom, 'free_keys').map((it) => stringifyJson(it)));
      FREEDOMS.set(table, { keys, isCutFree: freedom.free_cut === true });
    }
    return table;
  }
  if (!isJsonArray(events)) throw new Incomparable('an EQL response does not list its events');
  const rows = events.map((event) => [sortKeyOf(valueAt(event, '_source'), options), ...cellsOf(event)]);
  return { ...answer, columns: [KEY_COLUMN, ...EVENT_COLUMNS], rows: allOrNoKeys(rows) };
}

/** Unless the place of every row is known, all of them count as ties. */
function allOrNoKeys(rows: Json[][]): Json[][] {
  return rows.some(([key]) => key === null) ? rows.map(([, ...rest]) => [null, ...rest]) : rows;
}

/** A sequence is sorted by its last event. Its sources are numbered from 1, and a missing event has none. */
function sequenceRow(sequence: Json, options: JsonObject): Json[] {
  const events = arrayAt(sequence, 'events').map((event) => (valueAt(event, 'missing') === true ? null : event));
  const sources = events.map((event) => valueAt(event, '_source') ?? null);
  return [
    sortKeyOf(
      sources.findLast((source) => source !== null),
      options,
    ),
    stringifyJson(arrayAt(sequence, 'join_keys')),
    stringifyJson(events.map((event) => valueAt(event, '_id') ?? null)),
    Object.fromEntries(sources.map((source, at) => [at + 1, source])),
  ];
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
