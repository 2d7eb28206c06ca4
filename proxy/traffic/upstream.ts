import http, { type ClientRequest } from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { rootCertificates } from 'node:tls';
import { urlToHttpOptions } from 'node:url';
import type { Connection } from '../../targets/index.ts';

/** A query can have hundreds of warnings, each a header. */
const MAX_HEADER_BYTES = 16 * 1024 * 1024;
/** A machine that is down refuses nothing, and the operating system would go on trying for minutes. */
const CONNECT_MILLISECONDS = 10_000;
/** No server closes a connection for having been idle so briefly, and a steady writer need not open one each time. */
const WARM_MILLISECONDS = 4;
/** How long no connection counts as warm, once the primary has closed one under a request. */
const WARY_MILLISECONDS = 600_000;

/**
 * Which connection will do. The primary may close an idle one just as a request sets out on it, and nothing tells
 * whether that request arrived. So only a request that can be sent again takes `any`.
 */
export type Freshness = 'any' | 'warm' | 'new';

/** The connections to the primary. */
export class Upstream {
  private readonly transport: typeof http | typeof https;
  private readonly agents: Readonly<Record<'pooled' | 'fresh', http.Agent>>;
  private readonly primary: URL;
  private readonly idleSince = new WeakMap<Socket, number>();
  private waryUntil = 0;

  constructor({ url, ca }: Connection) {
    this.primary = new URL(url);
    this.transport = this.primary.protocol === 'https:' ? https : http;
    const options = { keepAlive: true, ca: ca && [...rootCertificates, ca] };
    this.agents = { pooled: new this.transport.Agent(options), fresh: new this.transport.Agent(options) };
    this.agents.fresh.on('free', (socket: Socket) => this.idleSince.set(socket, performance.now()));
  }

  /** `headers` are names and values in turn. Throws if Node will not write them, or the path. */
  open(method: string, path: string, headers: readonly string[], freshness: Freshness): ClientRequest {
    if (freshness !== 'any') {
      const now = performance.now();
      const oldest = freshness === 'warm' && now >= this.waryUntil ? now - WARM_MILLISECONDS : Infinity;
      for (const socket of Object.values(this.agents.fresh.freeSockets).flat()) {
        if (socket && (this.idleSince.get(socket) ?? 0) < oldest) socket.destroy();
      }
    }
    const { hostname, port } = urlToHttpOptions(this.primary);
    const request = this.transport.request({
      hostname,
      port,
      agent: freshness === 'any' ? this.agents.pooled : this.agents.fresh,
      method,
      path: this.primary.pathname.replace(/\/$/, '') + path,
      headers: ['Host', this.primary.host, ...headers] as never,
      maxHeaderSize: MAX_HEADER_BYTES,
    });
    request.maxHeadersCount = 0;
    request.on('socket', (socket) => {
      if (request.reusedSocket) return;
      readOnAfterFailedWrite(socket);
      const giveUp = (): unknown => socket.connecting && request.destroy(new Error('it accepts no connection'));
      const timer = setTimeout(giveUp, CONNECT_MILLISECONDS).unref();
      socket.once('connect', () => clearTimeout(timer)).once('close', () => clearTimeout(timer));
    });
    return request;
  }

  /** To be told when the primary has closed a used connection in place of answering. */
  beWary(): void {
    this.waryUntil = performance.now() + WARY_MILLISECONDS;
  }

  close(): void {
    for (const agent of Object.values(this.agents)) agent.destroy();
  }
}

/**
 * A server that refuses an upload answers and hangs up. Node would destroy the socket on the next write, with that
 * answer unread in it. So writes seem to succeed, and the socket ends when its reading does.
 */
function readOnAfterFailedWrite(socket: Socket): void {
  type Done = (error?: Error | null) => void;
  const forgiving =
    (done: Done): Done =>
    (error) =>
      done(/^(EPIPE|ECONNRESET)$/.test((error as NodeJS.ErrnoException | undefined)?.code ?? '') ? null : error);
  const [write, writev] = [socket._write.bind(socket), socket._writev?.bind(socket)] as const;
  socket._write = (chunk, encoding, done): void => write(chunk, encoding, forgiving(done));
  if (writev) socket._writev = (chunks, done): void => writev(chunks, forgiving(done));
}
