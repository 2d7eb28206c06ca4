import { illegalArgument, type Json } from '../common/index.ts';
import type { Cluster } from './cluster.ts';
import type { RestResponse } from './message.ts';

/** One request, routed. */
export interface Call extends Cluster {
  readonly method: string;
  /** Without the query string. */
  readonly path: string;
  /** Those of the query string and those of the path. */
  readonly params: ReadonlyMap<string, string>;
  readonly headers: Readonly<Record<string, string>>;
  /** JSON or NDJSON; empty if there is none. */
  readonly body: string;
  /** The same in UTF-8. Each of the two is made when it is first read. */
  readonly bodyBytes: Buffer;
  readonly signal?: AbortSignal;
}

/**
 * A value, to be written in the format that the request asks for, or a finished body with its `content-type`.
 * `items` is a last member of the value, an array of any size: each batch is the JSON of some items, with commas between.
 */
export type Reply = { readonly status?: number; readonly headers?: RestResponse['headers'] } & (
  { readonly json: Json; readonly items?: readonly (string | Buffer)[] } | { readonly body: string | Uint8Array }
);

export interface Route {
  readonly methods: readonly string[];
  /** `{name}` is a parameter. */
  readonly paths: readonly string[];
  handle(call: Call): Reply | Promise<Reply>;
}

/** Both lists are separated by spaces. */
export function route(methods: string, paths: string, handle: Route['handle']): Route {
  return { methods: methods.split(' '), paths: paths.split(' '), handle };
}

export const ACKNOWLEDGED: Reply = { json: { acknowledged: true } };

/** A parameter of the route's path. */
export function pathParam(call: Call, name: string): string {
  return call.params.get(name) ?? '';
}

export function listParam(call: Pick<Call, 'params'>, name: string): string[] {
  return call.params.get(name)?.split(',').filter(Boolean) ?? [];
}

export function flagParam(call: Pick<Call, 'params'>, name: string, otherwise = false): boolean {
  const text = call.params.get(name);
  return text === undefined ? otherwise : text === '' || parseFlag(text);
}

export function parseFlag(text: string): boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  throw illegalArgument(`Failed to parse value [${text}] as only [true] or [false] are allowed.`);
}

export function numberParam(call: Call, name: string): number | undefined {
  const text = call.params.get(name);
  if (text === undefined || /^-?\d+$/.test(text)) return text === undefined ? text : Number(text);
  throw illegalArgument(`Failed to parse int parameter [${name}] with value [${text}]`);
}

const COMMON_PARAMS = ['pretty', 'human', 'error_trace', 'filter_path', 'format'];

/** The parameters of the call that are neither named here nor taken by every route. */
export function otherParams(call: Call, known: readonly string[]): string[] {
  return [...call.params.keys()].filter((name) => !known.includes(name) && !COMMON_PARAMS.includes(name));
}

const MILLISECONDS = new Map(Object.entries({ nanos: 1e-6, micros: 1e-3, ms: 1, s: 1e3, m: 6e4, h: 3.6e6, d: 8.64e7 }));

/** A time value such as `30s`, in milliseconds. */
export function durationOf(text: string, setting: string): number {
  if (text === '0' || text === '-1') return Number(text);
  const [, count, unit] = /^(\d+)\s*([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const size = MILLISECONDS.get(unit);
  if (size !== undefined) return Number(count) * size;
  throw illegalArgument(
    `failed to parse setting [${setting}] with value [${text}] as a time value: unit is missing or unrecognized`,
  );
}
