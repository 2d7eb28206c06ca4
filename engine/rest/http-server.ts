import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Cluster } from './cluster.ts';
import { dispatch } from './dispatch.ts';
import type { RestResponse } from './message.ts';
import { bodyTooLarge, errorReply, responseOf } from './response.ts';

export interface ListenOptions {
  /** By default, a free one. */
  readonly port?: number;
  /** By default, 127.0.0.1. */
  readonly host?: string;
}

export interface RunningServer {
  readonly url: string;
  /** Drops its connections, and the queries that they wait for. */
  close(): Promise<void>;
}

/** Clients keep idle connections for a minute or so, and fail if the server closes one first. */
const KEEP_ALIVE_MILLIS = 600_000;

export async function listen(
  cluster: Cluster,
  { port = 0, host = '127.0.0.1' }: ListenOptions,
): Promise<RunningServer> {
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MILLIS }, (request, response) => {
    exchange(cluster, request, response).catch(() => response.destroy());
  });
  await once(server.listen(port, host), 'listening');
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: async () => {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      cluster.asyncQueries.clear();
      await closed;
    },
  };
}

async function exchange(cluster: Cluster, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { method = 'GET', url: path = '/' } = request;
  // Over HTTP a body must name its type, which also keeps web pages from posting here.
  const headers: Record<string, string> = { 'content-type': '', ...(request.headers as Record<string, string>) };
  const disconnect = new AbortController();
  response.on('close', () => {
    if (!response.writableEnded) disconnect.abort();
  });
  const { bodyBytes } = cluster.limits;
  const body = await readBody(request, bodyBytes);
  const answer = body
    ? await dispatch(cluster, { method, path, headers, body, signal: disconnect.signal })
    : responseOf(errorReply(bodyTooLarge(bodyBytes)), { method, headers, params: new Map() });
  await send(response, answer, /\bgzip\b(?!\s*;\s*q=0(?![.\d]*[1-9]))/i.test(headers['accept-encoding'] ?? ''));
}

/** Gives undefined as soon as the body is known to be too large. The rest is then read and dropped. */
function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer | undefined> {
  if (Number(request.headers['content-length']) > maxBytes) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) return chunks.push(chunk);
      chunks.length = 0;
      resolve(undefined);
    });
    request.on('end', () => resolve(Buffer.concat(chunks.splice(0))));
    request.on('error', reject);
  });
}

async function send(
  response: ServerResponse,
  { status, headers, body }: RestResponse,
  acceptsGzip: boolean,
): Promise<void> {
  // The JavaScript client streams Arrow, the one binary format, without decompressing it.
  const isCompressed = acceptsGzip && typeof body === 'string' && body !== '';
  // After a string, Node would write the headers as UTF-8 too, and warnings are Latin-1.
  const bytes = isCompressed
    ? await promisify(gzip)(body, { level: 1 })
    : typeof body === 'string'
      ? Buffer.from(body)
      : body;
  const encoding = isCompressed ? { 'content-encoding': 'gzip' } : {};
  response.writeHead(status, {
    ...(headers as Record<string, string | string[]>),
    ...encoding,
    'content-length': bytes.length,
  });
  response.end(bytes);
}
