import type { IncomingMessage } from 'node:http';
import type { ByteBudget } from './byte-budget.ts';
import { EXCHANGE_OVERHEAD_BYTES, type Exchange, type Message } from './exchange.ts';
import type { Watcher } from './passage.ts';
import { pathOf } from './route.ts';

export interface CaptureListener<Kind> {
  /** The listener now holds the exchange's share of the budget. */
  captured(exchange: Exchange<Kind>): void;
  /** `request` may lack some or all of its body. */
  lost(reason: string, request: Message): void;
}

/** Keeps a copy of an exchange as it streams by, for as long as the budget allows. */
export class Capture<Kind> implements Watcher {
  private readonly time = Date.now();
  private readonly start = performance.now();
  private requestChunks: Buffer[] = [];
  private responseChunks: Buffer[] = [];
  private seenBytes = 0;
  private heldBytes = 0;
  private isStopped = false;

  constructor(
    private readonly request: IncomingMessage,
    private readonly route: Kind,
    private readonly budget: ByteBudget,
    private readonly listener: CaptureListener<Kind>,
  ) {
    this.makeRoom(EXCHANGE_OVERHEAD_BYTES);
  }

  requestChunk(chunk: Buffer): void {
    // The first chunk is kept in any case, so that a query that is skipped can still be named.
    if (this.makeRoom(chunk.length) || this.requestChunks.length === 0) this.requestChunks.push(chunk);
  }

  responseChunk(chunk: Buffer): void {
    if (this.makeRoom(chunk.length)) this.responseChunks.push(chunk);
  }

  answered(response: IncomingMessage): void {
    if (this.isStopped) {
      const isTooLarge = this.seenBytes > this.budget.limit;
      return this.failed(isTooLarge ? 'it is larger than the queue (--queue-size)' : 'the queue was full');
    }
    const exchange: Exchange<Kind> = {
      route: this.route,
      method: this.request.method ?? 'GET',
      path: pathOf(this.request),
      time: this.time,
      milliseconds: performance.now() - this.start,
      request: this.requestMessage(),
      status: response.statusCode ?? 0,
      response: { headers: response.headers, body: joined(this.responseChunks) },
    };
    this.heldBytes = 0;
    this.stop();
    this.listener.captured(exchange);
  }

  failed(reason: string): void {
    this.stop();
    this.listener.lost(reason, this.requestMessage());
  }

  private requestMessage(): Message {
    return { headers: this.request.headers, body: joined(this.requestChunks) };
  }

  private makeRoom(bytes: number): boolean {
    this.seenBytes += bytes;
    if (!this.isStopped && this.budget.take(bytes)) this.heldBytes += bytes;
    else this.stop();
    return !this.isStopped;
  }

  private stop(): void {
    this.isStopped = true;
    this.budget.release(this.heldBytes);
    this.heldBytes = 0;
    this.requestChunks = this.requestChunks.slice(0, 1);
    this.responseChunks = [];
  }
}

/** Not Buffer.concat: a small Buffer is a view of a shared pool, which it would keep alive and take to the worker. */
function joined(chunks: readonly Buffer[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
