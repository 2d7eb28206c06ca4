import type { ClientRequest, IncomingMessage, OutgoingMessage, ServerResponse } from 'node:http';
import { requestHeaders, trailersOf, writeError, writeHeadOf } from './heads.ts';
import { isRepeatable, pathOf } from './route.ts';
import type { Freshness, Upstream } from './upstream.ts';

/** A longer body is not held for a second attempt. */
const MAX_HELD_BYTES = 1024 * 1024;

/** To close a connection under an upload resets it, and the client may then never read its response. */
const LINGER_MILLISECONDS = 2000;

/** Writing it sends a head on its way. `flushHeaders` would encode the bytes beyond ASCII twice. */
const NOTHING = Buffer.alloc(0);

/** Watches one exchange. Exactly one of `answered` and `failed` is called. */
export interface Watcher {
  requestChunk(chunk: Buffer): void;
  responseChunk(chunk: Buffer): void;
  answered(response: IncomingMessage): void;
  failed(reason: string): void;
}

/** One request on its way to the primary, and the response on its way back. */
export class Passage {
  private outgoing?: ClientRequest;
  /** The body so far, while the request may still be sent again. */
  private held?: Buffer[];
  private heldBytes = 0;
  private isSettled = false;

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly upstream: Upstream,
    private readonly onUnreachable: (error: Error) => void,
    private readonly watcher?: Watcher,
  ) {}

  start(): void {
    const { request, response } = this;
    const isShort = Number(request.headers['content-length'] ?? 0) <= MAX_HELD_BYTES;
    if (isShort && isRepeatable(request.method ?? 'GET', pathOf(request))) this.held = [];
    response.on('close', () => {
      if (response.writableFinished && request.complete) return;
      this.settle('the client went away');
      // Elasticsearch cancels a query whose connection closes.
      this.outgoing?.destroy();
    });
    request.on('data', (chunk: Buffer) => {
      this.heldBytes += chunk.length;
      if (this.heldBytes > MAX_HELD_BYTES) this.held = undefined;
      this.held?.push(chunk);
      if (!this.isSettled) this.watcher?.requestChunk(chunk);
    });
    request.on('end', () => this.outgoing && this.finish(this.outgoing, request));
    this.send(this.held ? 'any' : 'warm', []);
  }

  private send(freshness: Freshness, sentBefore: readonly Buffer[]): void {
    const { request, response } = this;
    let outgoing: ClientRequest;
    try {
      outgoing = this.upstream.open(request.method ?? 'GET', pathOf(request), requestHeaders(request), freshness);
    } catch (error) {
      this.settle('the request is not valid HTTP');
      return writeError(response, 400, `the request cannot be forwarded (${(error as Error).message})`);
    }
    this.outgoing = outgoing;
    let failure: NodeJS.ErrnoException = new Error('it closed the connection');
    outgoing.on('continue', () => request.httpVersion === '1.1' && !response.headersSent && response.writeContinue());
    outgoing.on('response', (answer) => {
      // Some balancers say 408 as they close an idle connection.
      if (answer.statusCode !== 408 || !outgoing.reusedSocket || !this.held) return this.relay(answer, outgoing);
      answer.on('error', () => {});
      outgoing.destroy(Object.assign(new Error('it closed the connection'), { code: 'ECONNRESET' }));
    });
    outgoing.on('error', (error) => (failure = error));
    outgoing.on('close', () => {
      // The rest of an unwanted body is read, so that the client gets to read its response.
      request.unpipe(outgoing).resume();
      this.outgoing = undefined;
      if (this.isSettled || response.headersSent) return;
      const wasStale = outgoing.reusedSocket && /^(ECONNRESET|EPIPE)$/.test(failure.code ?? '');
      if (wasStale) this.upstream.beWary();
      const { held } = this;
      this.held = undefined;
      if (wasStale && held) this.send('new', held);
      else this.giveUp(failure);
    });
    outgoing.write(Buffer.concat(sentBefore));
    if (request.readableEnded) this.finish(outgoing, request);
    else request.pipe(outgoing, { end: false });
  }

  private relay(answer: IncomingMessage, outgoing: ClientRequest): void {
    const { response, watcher } = this;
    this.held = undefined;
    answer.on('error', () => {
      if (!this.isSettled) response.destroy();
      this.settle('the primary broke off its response');
    });
    try {
      writeHeadOf(answer, response);
    } catch (error) {
      this.giveUp(error as Error);
      return void outgoing.destroy();
    }
    response.write(NOTHING);
    answer.pipe(response, { end: false });
    if (watcher) answer.on('data', (chunk: Buffer) => watcher.responseChunk(chunk));
    answer.on('end', () => {
      this.settle(answer);
      const finish = (): void => this.finish(response, answer);
      if (this.request.complete || response.shouldKeepAlive) return finish();
      this.request.unpipe(outgoing).resume().once('end', finish);
      setTimeout(finish, LINGER_MILLISECONDS).unref();
    });
  }

  private finish(copy: OutgoingMessage, original: IncomingMessage): void {
    if (copy.writableEnded) return;
    try {
      if (original.rawTrailers.length > 0) copy.addTrailers(trailersOf(original));
      copy.end();
    } catch (error) {
      copy.destroy(error as Error);
    }
  }

  private giveUp(error: NodeJS.ErrnoException): void {
    this.settle('the primary gave no response');
    this.onUnreachable(error);
    try {
      writeError(this.response, 502, `no response from the primary (${error.code ?? error.message})`);
    } catch {
      this.response.destroy();
    }
  }

  private settle(outcome: IncomingMessage | string): void {
    if (this.isSettled) return;
    this.isSettled = true;
    if (typeof outcome === 'string') this.watcher?.failed(outcome);
    else this.watcher?.answered(outcome);
  }
}
