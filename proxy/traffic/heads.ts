import type { IncomingMessage, ServerResponse } from 'node:http';

/** These describe one connection, not the message (RFC 9110, section 7.6.1). */
const HOP_BY_HOP = ['connection', 'keep-alive', 'proxy-authorization', 'proxy-connection', 'te', 'upgrade'];

/** Names and values in turn. A request keeps its Transfer-Encoding, or Node would send the body of a GET unframed. */
export function requestHeaders(request: IncomingMessage): string[] {
  const { method, headers } = request;
  const isUnframed = headers['content-length'] === undefined && headers['transfer-encoding'] === undefined;
  // Node would announce a chunked body for these.
  const framing = isUnframed && ['POST', 'PUT', 'PATCH'].includes(method ?? '') ? ['Content-Length', '0'] : [];
  return [...without(request, ['host', ...(isChunked(request) ? [] : ['trailer'])]), ...framing];
}

/** Throws if the head is one that HTTP does not allow. */
export function writeHeadOf(answer: IncomingMessage, response: ServerResponse): void {
  const { statusCode = 0, statusMessage = '' } = answer;
  if (statusCode < 200) throw new Error(`its status is ${statusCode}`);
  const { method, httpVersion } = response.req;
  // Node refuses to announce trailers where none can follow.
  const hasTrailers =
    isChunked(answer) && httpVersion === '1.1' && method !== 'HEAD' && ![204, 304].includes(statusCode);
  const headers = without(answer, ['transfer-encoding', ...(hasTrailers ? [] : ['trailer'])]);
  response.sendDate = false;
  response.writeHead(statusCode, statusMessage.replace(/[^\t\x20-\x7e\x80-\xff]/g, ' '), headers);
}

export function trailersOf({ rawTrailers }: IncomingMessage): [string, string][] {
  return rawTrailers.flatMap((name, at): [string, string][] => (at % 2 === 0 ? [[name, rawTrailers[at + 1]]] : []));
}

/** In Elasticsearch's shape. */
export function writeError(response: ServerResponse, status: 400 | 502, problem: string): void {
  const [type, message] =
    status === 400 ? ['illegal_argument_exception', 'Bad Request'] : ['primary_unreachable_exception', 'Bad Gateway'];
  const cause = { type, reason: `esql-parity proxy: ${problem}` };
  const body = JSON.stringify({ error: { root_cause: [cause], ...cause }, status });
  const headers = { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) };
  response.writeHead(status, message, headers).end(body);
}

function isChunked({ headers }: IncomingMessage): boolean {
  return /\bchunked$/i.test(headers['transfer-encoding'] ?? '');
}

function without({ rawHeaders }: IncomingMessage, names: readonly string[]): string[] {
  const dropped = [...HOP_BY_HOP, ...names];
  return rawHeaders.filter((_, position) => !dropped.includes(rawHeaders[position - (position % 2)].toLowerCase()));
}
