import { stringifyJson, type Failure, type JsonObject } from '../../engine/index.ts';
import { failureOf, jsonBodyOf, type Target } from '../../targets/index.ts';

/** A request that had to succeed, and did not. */
export class Refused extends Error {
  constructor(
    request: string,
    readonly failure: Failure,
  ) {
    super(`${request} failed with ${failure.status} ${failure.type}: ${failure.reason}`);
  }
}

/** The body of the response. Throws Refused for an error. */
export async function call(
  target: Target,
  method: string,
  path: string,
  body?: JsonObject | string,
): Promise<JsonObject> {
  const response = await target.request({ method, path, body: typeof body === 'object' ? stringifyJson(body) : body });
  if (response.status >= 300) throw new Refused(`${method} ${path} on ${target.name}`, failureOf(response));
  return jsonBodyOf(response) ?? {};
}

/** Undefined for a 404. */
export async function callIfFound(target: Target, method: string, path: string): Promise<JsonObject | undefined> {
  try {
    return await call(target, method, path);
  } catch (error) {
    if (error instanceof Refused && error.failure.status === 404) return undefined;
    throw error;
  }
}
