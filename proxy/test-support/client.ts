import { expect } from 'vitest';
import { send } from './servers.ts';

/** The few calls that the tests make, to a cluster or through a proxy. */
export function clientOf(url: string, headers: Record<string, string> = {}) {
  async function call(method: string, path: string, content?: object | string) {
    const body = typeof content === 'object' ? JSON.stringify(content) : content;
    const framing = body && { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) };
    const response = await send(url + path, { method, body, headers: { ...framing, ...headers } });
    const text = response.body.toString();
    return { ...response, text, json: text.startsWith('{') ? JSON.parse(text) : undefined };
  }

  async function ok(method: string, path: string, content?: object | string) {
    const { status, text, json } = await call(method, path, content);
    expect(status, text).toBeLessThan(300);
    return json;
  }

  return {
    call,
    ok,
    query: (query: string, parameters = '') => call('POST', `/_query${parameters}`, { query }),
    /** The member `_id` of a document is its id. */
    async load(index: string, documents: Record<string, unknown>[], definition?: object) {
      if (definition) await ok('PUT', `/${index}`, definition);
      const lines = documents.flatMap(({ _id, ...source }) => [{ create: { _id } }, source]);
      const { errors } = await ok('POST', `/${index}/_bulk?refresh=true`, ndjson(lines));
      expect(errors).toBe(false);
    },
  };
}

export function ndjson(lines: unknown[]) {
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}

export function mappingOf(types: Record<string, string>, settings: object = {}) {
  const properties = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }]));
  return { settings, mappings: { properties } };
}

export function times<T>(count: number, make: (position: number) => T) {
  return Array.from({ length: count }, (_, position) => make(position));
}
