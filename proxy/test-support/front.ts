import type { IncomingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { parseJsonKeepingNumbers, stringifyJson } from '../../engine/index.ts';
import { send, serve } from './servers.ts';

// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Loose = any;

export interface Call {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  /** Parsed, unless it is a bulk. */
  body?: Loose;
}

export interface Result {
  status: number;
  warning?: string[];
  json: Loose;
}

/** Makes a server behave like a kind of cluster that cannot run here. `pass` sends the call on, as it then is. */
export function fronting(url: string, handle: (call: Call, pass: () => Promise<Result>) => Result | Promise<Result>) {
  return serve(async (request, response) => {
    const sent = await text(request);
    const body = sent === '' || request.url!.includes('_bulk') ? sent || undefined : parseJsonKeepingNumbers(sent);
    const call: Call = { method: request.method!, path: request.url!, headers: request.headers, body };
    const {
      status,
      warning = [],
      json,
    } = await handle(call, async () => {
      const content = typeof call.body === 'object' ? stringifyJson(call.body) : call.body;
      const headers = content && { 'content-type': 'application/json', 'content-length': Buffer.byteLength(content) };
      const answer = await send(url + call.path, { method: call.method, headers, body: content });
      const warning = answer.rawHeaders.filter((_, at) => answer.rawHeaders[at - 1]?.toLowerCase() === 'warning');
      return { status: answer.status, warning, json: parseJsonKeepingNumbers(String(answer.body) || '{}') };
    });
    const headers = { 'content-type': 'application/json', 'x-elastic-product': 'Elasticsearch', warning };
    response.writeHead(status, headers).end(stringifyJson(json));
  });
}

export function refusal(status: number, type: string, reason: string): Result {
  return { status, json: { error: { root_cause: [{ type, reason }], type, reason }, status } };
}

/** The response with each index of `GET /{index}` changed. */
export function withIndices(result: Result, change: (index: Loose) => unknown): Result {
  for (const index of Object.values<Loose>(result.json)) if (index?.settings) change(index);
  return result;
}
