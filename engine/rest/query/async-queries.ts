import { illegalArgument } from '../../common/index.ts';
import { randomName, resourceNotFound } from '../../store/index.ts';
import type { FinishedQuery, QueryBody } from './exchange.ts';

const MAX_TIMER_MILLIS = 2 ** 31 - 1;
const ID_BYTES = 24;
const ID = /^[\w-]{32,}=*$/;
/** Beyond so many, the oldest is forgotten. */
const MAX_KEPT = 1000;

function bytesOf(cells: unknown): number {
  if (Array.isArray(cells)) return cells.reduce<number>((sum, cell) => sum + bytesOf(cell), 16);
  return 16 + (typeof cells === 'string' ? cells.length : 0);
}

/** A query that runs on after the request that submitted it. */
export class AsyncQuery {
  readonly id = randomName(ID_BYTES);
  expiresAt = Infinity;
  /** The memory that its result takes. */
  bytes = 0;
  private isRunning = true;
  private outcome: Promise<FinishedQuery>;
  readonly ended: Promise<unknown>;
  private readonly cancellation = new AbortController();

  constructor(
    readonly body: QueryBody,
    run: (signal: AbortSignal) => Promise<FinishedQuery>,
  ) {
    this.outcome = run(this.cancellation.signal);
    this.ended = Promise.allSettled([this.outcome]).then(([outcome]) => {
      this.isRunning = false;
      if (outcome.status === 'fulfilled') this.bytes = bytesOf(outcome.value.result.rows);
    });
  }

  /** Undefined if it is still running after so long. Rejects if it failed. */
  async within(millis: number): Promise<FinishedQuery | undefined> {
    if (this.isRunning && millis > 0) {
      let timer: NodeJS.Timeout | undefined;
      await Promise.race([
        this.ended,
        new Promise((resolve) => (timer = setTimeout(resolve, Math.min(millis, MAX_TIMER_MILLIS)))),
      ]);
      clearTimeout(timer);
    }
    return this.isRunning ? undefined : this.outcome;
  }

  /** If it has not finished, its result is `partial` from now on. */
  stop(partial: FinishedQuery): Promise<FinishedQuery> {
    if (this.isRunning) this.outcome = Promise.resolve(partial);
    this.isRunning = false;
    this.cancel();
    return this.outcome;
  }

  cancel(): void {
    this.cancellation.abort();
  }
}

export class AsyncQueries {
  private readonly queries = new Map<string, AsyncQuery>();

  constructor(private readonly maxBytes: number) {}

  keep(query: AsyncQuery): void {
    this.queries.set(query.id, query);
    this.dropOldest(query);
    void query.ended.then(() => this.dropOldest(query));
  }

  private dropOldest(spared: AsyncQuery): void {
    let bytes = [...this.queries.values()].reduce((sum, query) => sum + query.bytes, 0);
    for (const old of this.queries.values()) {
      const takesRoom = bytes > this.maxBytes && old.bytes > 0 && old !== spared;
      if (old.expiresAt > Date.now() && this.queries.size <= MAX_KEPT && !takesRoom) continue;
      this.delete(old);
      bytes -= old.bytes;
    }
  }

  get(id: string): AsyncQuery {
    if (!ID.test(id)) throw illegalArgument(`invalid id: [${id}]`);
    const query = this.queries.get(id);
    if (!query || query.expiresAt <= Date.now()) throw resourceNotFound(id);
    return query;
  }

  delete(query: AsyncQuery): void {
    query.cancel();
    this.queries.delete(query.id);
  }

  clear(): void {
    for (const query of this.queries.values()) this.delete(query);
  }
}
