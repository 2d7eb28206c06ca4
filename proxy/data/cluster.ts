import {
  bodyText,
  isJsonArray,
  isJsonObject,
  stringifyJson,
  type Json,
  type JsonObject,
  type RestResponse,
} from '../../engine/index.ts';
import { failureOf, type Target } from '../../targets/index.ts';
import { objectIn } from '../decode/body.ts';
import { Incomparable } from '../incomparable.ts';

/** The target lacks the API, or will not let us use it. Asking again would not help. */
export class Refused extends Incomparable {
  constructor(
    reason: string,
    readonly status?: number,
  ) {
    super(reason, status === 501 ? 'unsupported' : 'skipped');
  }
}

const LASTING_FAILURES = new Set([400, 401, 403, 404, 405, 410, 501]);

/** A target's REST API, with every failure turned into the reason for a skip. */
export class Cluster {
  constructor(
    readonly target: Target,
    readonly role: 'primary' | 'shadow',
    /** Stands for who is asking, and is empty for nobody. Two users may see different documents and fields. */
    readonly reader = '',
    private readonly own?: Cluster,
  ) {}

  /** For what describes the cluster and shows no document: with the proxy's own credentials, if it has any. */
  get observer(): Cluster {
    return this.own ?? this;
  }

  send(method: string, path: string, body?: JsonObject | string): Promise<RestResponse> {
    return this.target.request({ method, path, body: typeof body === 'object' ? stringifyJson(body) : body });
  }

  /** Numbers in the result are JsonNumbers. `purpose` goes on from "could not". */
  async call(purpose: string, method: string, path: string, body?: JsonObject | string): Promise<JsonObject> {
    return this.resultOf(purpose, await this.send(method, path, body));
  }

  resultOf(purpose: string, response: RestResponse): JsonObject {
    const result = response.status < 300 ? objectIn(bodyText(response.body)) : undefined;
    if (result && result.timed_out !== true && !(numberAt(result, '_shards', 'failed') > 0)) return result;
    if (result) throw new Incomparable(`could not ${purpose} on the ${this.role}: a shard failed`);
    const { status, type, reason } = failureOf(response);
    const message = `could not ${purpose} on the ${this.role}: ${type} [${reason}]`;
    throw status < 300 || LASTING_FAILURES.has(status)
      ? new Refused(message, status)
      : Object.assign(new Incomparable(message), { status });
  }
}

export function pathTo(names: string | readonly string[], rest = ''): string {
  return `/${[names].flat().map(encodeURIComponent).join(',')}${rest}`;
}

export function valueAt(json: Json | undefined, ...keys: string[]): Json | undefined {
  return keys.reduce(
    (parent, key) => (isJsonObject(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined),
    json,
  );
}

/** NaN where there is no number. */
export function numberAt(json: Json | undefined, ...keys: string[]): number {
  return Number(valueAt(json, ...keys) ?? NaN);
}

export function objectAt(json: Json | undefined, ...keys: string[]): JsonObject {
  const value = valueAt(json, ...keys);
  return isJsonObject(value) ? value : {};
}

export function arrayAt(json: Json | undefined, ...keys: string[]): readonly Json[] {
  const value = valueAt(json, ...keys);
  return isJsonArray(value) ? value : [];
}

export function sameJson(first: unknown, second: unknown): boolean {
  return stringifyJson(first) === stringifyJson(second);
}

/** Undefined where the target refuses. */
export async function unlessRefused<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof Refused) return undefined;
    throw error;
  }
}
