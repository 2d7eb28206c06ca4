import http, { type ClientRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import { rootCertificates } from 'node:tls';
import { urlToHttpOptions } from 'node:url';
import type { Connection } from '../../targets/index.ts';

/** A query can have hundreds of warnings, each a header. */
const MAX_HEADER_BYTES = 16 * 1024 * 1024;
/** A machine that is down refuses nothing, and the operating system would go on trying for minutes. */
const CONNECT_MILLISECONDS = 10_000;

/** These describe one connection, not the message (RFC 9110, section 7.6.1). */
const HOP_BY_HOP = ['connection', 'keep-alive', 'proxy-authorization', 'proxy-connection', 'te', 'upgrade'];
// A request keeps its Transfer-Encoding, without which Node would send the body of a GET unframed.
const DROPPED_FROM_REQUESTS = new Set([...HOP_BY_HOP, 'host']);
const DROPPED_FROM_RESPONSES = new Set([...HOP_BY_HOP, 'transfer-encoding']);

/** Watches one exchange. Exactly one of `answered` and `failed` is called. */
export interface Watcher {
  requestChunk(chunk: Buffer): void;
  responseChunk(chunk: Buffer): void;
  answered(response: IncomingMessage): void;
  failed(reason: string): void;
}

/** Streams requests to the primary and its responses back. It adds no credentials of its own. */
export class Forwarder {
  private readonly transport: typeof http | typeof https;
  private readonly agent: http.Agent;
  private readonly address: Pick<http.RequestOptions, 'hostname' | 'port'>;
  private readonly host: string;
  private readonly pathPrefix: string;

  constructor(
    { url, ca }: Connection,
    private readonly onUnreachable: (error: Error) => void,
  ) {
    const primary = new URL(url);
    const { hostname, port } = urlToHttpOptions(primary);
    this.address = { hostname, port };
    this.host = primary.host;
    this.pathPrefix = primary.pathname.replace(/\/$/, '');
    this.transport = primary.protocol === 'https:' ? https : http;
    this.agent = new this.transport.Agent({ keepAlive: true, ca: ca && [...rootCertificates, ca] });
  }

  forward(request: IncomingMessage, response: ServerResponse, watcher?: Watcher): void {
    let isSettled = false;
    const settle = (outcome: IncomingMessage | string): void => {
      if (isSettled) return;
      isSettled = true;
      if (typeof outcome === 'string') watcher?.failed(outcome);
      else watcher?.answered(outcome);
    };

    const upstream = this.open(request);
    upstream.on('continue', () => response.writeContinue());
    upstream.on('response', (answer) => {
      response.sendDate = false;
      response.writeHead(answer.statusCode ?? 502, answer.statusMessage, without(answer, DROPPED_FROM_RESPONSES));
      answer.pipe(response);
      if (watcher) answer.on('data', (chunk: Buffer) => watcher.responseChunk(chunk));
      answer.on('end', () => settle(answer));
      answer.on('error', () => {
        settle('the primary broke off its response');
        response.destroy();
      });
    });
    upstream.on('error', (error) => {
      // An early response, such as a 413, may be followed by a failure to send the rest of the body.
      if (isSettled || response.headersSent) return;
      settle('the primary gave no response');
      this.onUnreachable(error);
      badGateway(response, error);
    });
    // The rest of an unwanted body is read, so that the client gets to read its response.
    upstream.on('close', () => request.unpipe(upstream).resume());
    response.on('close', () => {
      if (response.writableFinished && request.complete) return;
      settle('the client went away');
      // Elasticsearch cancels a query whose connection closes.
      upstream.destroy();
    });

    request.pipe(upstream);
    if (watcher) request.on('data', (chunk: Buffer) => watcher.requestChunk(chunk));
  }

  close(): void {
    this.agent.destroy();
  }

  private open(request: IncomingMessage): ClientRequest {
    const { method, headers } = request;
    const isUnframed = headers['content-length'] === undefined && headers['transfer-encoding'] === undefined;
    // Node would announce a chunked body for these.
    const framing = isUnframed && (method === 'POST' || method === 'PUT') ? ['Content-Length', '0'] : [];
    const upstream = this.transport.request({
      ...this.address,
      agent: this.agent,
      method,
      path: this.pathPrefix + pathOf(request),
      headers: ['Host', this.host, ...without(request, DROPPED_FROM_REQUESTS), ...framing] as never,
      maxHeaderSize: MAX_HEADER_BYTES,
    });
    upstream.maxHeadersCount = 0;
    upstream.on('socket', (socket) => {
      if (!socket.connecting) return;
      const giveUp = (): unknown => socket.connecting && upstream.destroy(new Error('it accepts no connection'));
      setTimeout(giveUp, CONNECT_MILLISECONDS).unref();
    });
    return upstream;
  }
}

/** With its query string. A client that takes us for a forward proxy names a host too, which is ignored. */
export function pathOf({ url = '/' }: IncomingMessage): string {
  return url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/');
}

function without({ rawHeaders }: IncomingMessage, dropped: ReadonlySet<string>): string[] {
  return rawHeaders.filter((_, position) => !dropped.has(rawHeaders[position - (position % 2)].toLowerCase()));
}

function badGateway(response: ServerResponse, error: NodeJS.ErrnoException): void {
  const reason = `esql-parity proxy: no response from the primary (${error.code ?? error.message})`;
  const cause = { type: 'primary_unreachable_exception', reason };
  const body = JSON.stringify({ error: { root_cause: [cause], ...cause }, status: 502 });
  response.writeHead(502, { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) });
  response.end(body);
}
