import { textOf } from '../decode/body.ts';
import type { ByteBudget } from './byte-budget.ts';
import { headerOf, sizeOf, type Exchange, type Sent } from './exchange.ts';
import type { AsyncRoute, QueryRoute } from './route.ts';

/** A response that says "still running" has no rows, so a longer one need not be read to know that it is final. */
const MAX_RUNNING_BYTES = 16 * 1024;

/** Clients abandon async queries. Those may hold no more than this share of the budget. */
const BUDGET_SHARE = 0.25;

export interface AsyncListener {
  finished(exchange: Exchange<QueryRoute>): void;
  abandoned(reason: string, query: Sent): void;
}

/** Pairs each async query with the response, perhaps many requests later, that has its result. */
export class AsyncQueries {
  private readonly running = new Map<string, Exchange<QueryRoute>>();
  private heldBytes = 0;

  constructor(
    private readonly budget: ByteBudget,
    private readonly listener: AsyncListener,
  ) {}

  has(id: string): boolean {
    return this.running.has(id);
  }

  submitted(exchange: Exchange<QueryRoute>): void {
    const id = runningId(exchange);
    if (id === undefined) return this.listener.finished(exchange);
    this.abandon(id, 'another async query was given its id');
    this.running.set(id, exchange);
    this.heldBytes += sizeOf(exchange);
    for (const oldest of this.running.keys()) {
      if (this.heldBytes <= this.budget.limit * BUDGET_SHARE) break;
      this.abandon(oldest, 'the result of the async query was not fetched in time');
    }
  }

  polled(poll: Exchange<AsyncRoute>): void {
    const submission = this.running.get(poll.route.id);
    if (!submission || poll.status === 401 || runningId(poll) !== undefined) return this.budget.release(sizeOf(poll));
    if (poll.status === 404) {
      this.budget.release(sizeOf(poll));
      return this.abandon(poll.route.id, 'the async query has expired');
    }
    this.forget(poll.route.id, submission);
    const warning = [submission, poll].flatMap(({ response }) => response.headers.warning ?? []);
    const response = { ...poll.response, headers: { ...poll.response.headers, warning } };
    const milliseconds = poll.time + poll.milliseconds - submission.time;
    const finished = { ...submission, path: poll.path, status: poll.status, response, milliseconds };
    this.budget.release(sizeOf(submission) + sizeOf(poll) - sizeOf(finished));
    this.listener.finished(finished);
  }

  abandon(id: string, reason: string): void {
    const submission = this.running.get(id);
    if (!submission) return;
    this.forget(id, submission);
    this.budget.release(sizeOf(submission));
    this.listener.abandoned(reason, submission);
  }

  abandonAll(): void {
    for (const id of this.running.keys()) this.abandon(id, 'the result of the async query was never fetched');
  }

  private forget(id: string, submission: Exchange<QueryRoute>): void {
    this.running.delete(id);
    this.heldBytes -= sizeOf(submission);
  }
}

function runningId({ status, response }: Exchange<unknown>): string | undefined {
  if (status !== 200) return undefined;
  const isRunning = headerOf(response, 'x-elasticsearch-async-is-running');
  if (isRunning !== undefined) return isRunning === '?1' ? headerOf(response, 'x-elasticsearch-async-id') : undefined;
  // Older releases say it in the body alone.
  if (response.body.length > MAX_RUNNING_BYTES) return undefined;
  try {
    const body = JSON.parse(textOf(response, MAX_RUNNING_BYTES)) as { is_running?: unknown; id?: unknown };
    return body.is_running === true && typeof body.id === 'string' ? body.id : undefined;
  } catch {
    return undefined;
  }
}
