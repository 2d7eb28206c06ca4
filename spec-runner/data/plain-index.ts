import { randomUUID } from 'node:crypto';
import { stringifyJson, type RestResponse } from '../../engine/index.ts';
import { failureOf, type Target } from '../../targets/index.ts';

/** Above the templates that Elasticsearch and Fleet bring. */
const PRIORITY = 1_000_000;

/**
 * Creates an index, also where a template would let only a data stream have its name, as the built-in one for
 * `logs-*-*` does. For that moment a template for this one name, and with nothing in it, takes precedence.
 */
export async function createPlainIndex(target: Target, name: string, definition: object): Promise<RestResponse> {
  const put = (path: string, body: object): Promise<RestResponse> =>
    target.request({ method: 'PUT', path, body: stringifyJson(body) });
  const first = await put(`/${encodeURIComponent(name)}`, definition);
  if (first.status !== 400 || !failureOf(first).reason.includes('creates data streams only')) return first;
  const path = `/_index_template/esql-parity-${randomUUID()}`;
  if ((await put(path, { index_patterns: [name], priority: PRIORITY })).status >= 300) return first;
  try {
    return await put(`/${encodeURIComponent(name)}`, definition);
  } finally {
    await target.request({ method: 'DELETE', path });
  }
}
