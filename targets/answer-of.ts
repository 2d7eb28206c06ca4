import {
  bodyText,
  isJsonArray,
  isJsonObject,
  parseJson,
  type Answer,
  type AnswerColumn,
  type Cell,
  type Failure,
  type Json,
  type JsonObject,
  type RestResponse,
  type Success,
} from '../engine/index.ts';
import { warningsOf } from './warning-header.ts';

const LONG_TYPES = new Set(['long', 'unsigned_long', 'counter_long']);
const DOUBLE_TYPES = new Set(['double', 'counter_double', 'float', 'half_float', 'scaled_float']);
const NON_FINITE = new Set<Cell>(['NaN', 'Infinity', '-Infinity']);
const EXCERPT_LENGTH = 300;

/** Reads a JSON response of `_query`. One that is neither a result nor an error gives the type `unreadable_response`. */
export function answerOf(response: RestResponse, options: { readonly columnar?: boolean } = {}): Answer {
  if (response.status >= 300) return failureOf(response);
  const body = jsonBodyOf(response);
  const columns = Array.isArray(body?.columns) ? body.columns.map(columnOf) : undefined;
  const values = body?.values;
  if (!columns?.every((column) => column !== undefined) || !isTable(values)) return unreadable(response);
  const rows = options.columnar ? (values[0] ?? []).map((_, row) => values.map((cells) => cells[row])) : values;
  if (rows.some((row) => row.length !== columns.length || row.includes(undefined as never)))
    return unreadable(response);
  return {
    ok: true,
    columns,
    rows: rows.map((row) => row.map((cell, column) => cellOf(cell, columns[column].type))),
    warnings: [...new Set(warningsOf(response.headers.warning))],
    ...(body?.is_partial === true && { partial: true, shardFailure: shardFailureOf(body) }),
  };
}

function shardFailureOf({ _clusters: clusters }: JsonObject): Success['shardFailure'] {
  const details = isJsonObject(clusters) && isJsonObject(clusters.details) ? Object.values(clusters.details) : [];
  const [failure] = details.flatMap((cluster) =>
    isJsonObject(cluster) && isJsonArray(cluster.failures) ? cluster.failures : [],
  );
  const cause = isJsonObject(failure) ? failure.reason : undefined;
  return isJsonObject(cause) ? { type: String(cause.type), reason: String(cause.reason ?? '') } : undefined;
}

/** Reads the error in the response to any request. */
export function failureOf(response: RestResponse): Failure {
  const { status } = response;
  const error = jsonBodyOf(response)?.error;
  if (typeof error === 'string') return { ok: false, status, type: 'http_error', reason: error };
  if (!isJsonObject(error) || typeof error.type !== 'string') return unreadable(response);
  return { ok: false, status, type: error.type, reason: typeof error.reason === 'string' ? error.reason : '' };
}

/** The body, if it is a JSON object. */
export function jsonBodyOf(response: RestResponse): JsonObject | undefined {
  try {
    const body = parseJson(bodyText(response.body));
    return isJsonObject(body) ? body : undefined;
  } catch {
    return undefined;
  }
}

function unreadable({ status, body }: RestResponse): Failure {
  return { ok: false, status, type: 'unreadable_response', reason: bodyText(body).slice(0, EXCERPT_LENGTH) };
}

function isTable(values: Json | undefined): values is Json[][] {
  return Array.isArray(values) && values.every(Array.isArray);
}

function columnOf(column: Json): AnswerColumn | undefined {
  if (!isJsonObject(column)) return undefined;
  const { name, type, original_types: originalTypes } = column;
  if (typeof name !== 'string' || typeof type !== 'string') return undefined;
  return { name, type, ...(Array.isArray(originalTypes) && { originalTypes: originalTypes.map(String) }) };
}

/** A value of a JSON response, in the one form that its type has in an answer. */
export function cellOf(cell: Json, type: string): Cell {
  if (Array.isArray(cell)) return cell.map((value: Json) => cellOf(value, type));
  if (LONG_TYPES.has(type) && typeof cell === 'number' && Number.isInteger(cell)) return BigInt(cell);
  if (DOUBLE_TYPES.has(type) && (typeof cell === 'bigint' || NON_FINITE.has(cell))) return Number(cell);
  return cell;
}
