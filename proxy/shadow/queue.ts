import type { ByteBudget } from '../traffic/byte-budget.ts';
import { sizeOf, type Exchange } from '../traffic/exchange.ts';
import type { Outcome } from './protocol.ts';
import type { ShadowThread } from './thread.ts';

const STOPPED = 'the proxy stopped before its turn came';

export interface QueueListener {
  done(outcome: Outcome): void;
  lost(exchange: Exchange, reason: string): void;
}

/** Feeds the thread in the order in which the primary answered, so that writes and queries keep their order. */
export class ShadowQueue {
  private readonly waiting: Exchange[] = [];
  private working?: Promise<void>;
  private isClosed = false;

  constructor(
    private readonly thread: ShadowThread,
    private readonly budget: ByteBudget,
    private readonly listener: QueueListener,
  ) {}

  /** With the one that is being worked on. */
  get length(): number {
    return this.waiting.length;
  }

  /** The exchange has its share of the budget already. */
  add(exchange: Exchange): void {
    this.waiting.push(exchange);
    this.working ??= this.work();
  }

  async idle(): Promise<void> {
    while (this.working) await this.working;
  }

  async close(graceMilliseconds: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.idle(), new Promise((resolve) => (timer = setTimeout(resolve, graceMilliseconds)))]);
    clearTimeout(timer);
    this.isClosed = true;
    await this.thread.stop(STOPPED);
    await this.idle();
  }

  private async work(): Promise<void> {
    do {
      const exchange = this.waiting[0];
      const bytes = sizeOf(exchange);
      const isQueueCrowded = this.budget.used - bytes > this.budget.limit / 2;
      const outcome = await (this.isClosed ? STOPPED : this.thread.run({ exchange, isQueueCrowded }));
      this.waiting.shift();
      this.budget.release(bytes);
      if (typeof outcome === 'string') this.listener.lost(exchange, outcome);
      else this.listener.done(outcome);
    } while (this.waiting.length > 0);
    this.working = undefined;
  }
}
