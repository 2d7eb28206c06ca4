import type { IncomingMessage } from 'node:http';
import { AsyncQueries } from './async-queries.ts';
import type { ByteBudget } from './byte-budget.ts';
import { Capture } from './capture.ts';
import { sizeOf, type Exchange, type Sent } from './exchange.ts';
import type { Watcher } from './passage.ts';
import { pathOf, routeOf, type AsyncRoute, type QueryRoute, type WriteRoute } from './route.ts';

const MAX_LABEL_LENGTH = 200;

export interface TapOptions {
  readonly budget: ByteBudget;
  /** The share of queries to take, from 0 to 1. */
  readonly sample: number;
  readonly takesWrites: boolean;
  /** In lower case. */
  readonly labelHeader?: string;
}

export interface TapListener {
  /** The listener now holds the exchange's share of the budget. */
  take(exchange: Exchange): void;
  queryLost(reason: string, query: Sent): void;
  writeLost(reason: string): void;
}

/** Picks from the traffic what the shadow needs. */
export class Tap {
  private readonly asyncQueries: AsyncQueries;

  constructor(
    private readonly options: TapOptions,
    private readonly listener: TapListener,
  ) {
    this.asyncQueries = new AsyncQueries(options.budget, {
      finished: (exchange) => listener.take(exchange),
      abandoned: (reason, query) => listener.queryLost(reason, query),
    });
  }

  watcherFor(request: IncomingMessage): Watcher | undefined {
    const route = routeOf(request.method ?? 'GET', pathOf(request));
    if (!route) return undefined;
    switch (route.kind) {
      case 'query':
        return Math.random() < this.options.sample ? this.watchQuery(request, route) : undefined;
      case 'async-result':
        return this.asyncQueries.has(route.id) ? this.watchPoll(request, route) : undefined;
      case 'async-cancel':
        this.asyncQueries.abandon(route.id, 'the client stopped or deleted the async query');
        return undefined;
      default:
        return this.options.takesWrites ? this.watchWrite(request, route) : undefined;
    }
  }

  close(): void {
    this.asyncQueries.abandonAll();
  }

  private watchQuery(request: IncomingMessage, route: QueryRoute): Watcher {
    const { budget, labelHeader } = this.options;
    const value = labelHeader && request.headersDistinct[labelHeader]?.[0];
    // Node reads the bytes of a header as Latin-1.
    const label = value ? Buffer.from(value, 'latin1').toString().slice(0, MAX_LABEL_LENGTH) : undefined;
    return new Capture(request, route, budget, {
      captured: (exchange) =>
        route.isAsync
          ? this.asyncQueries.submitted({ ...exchange, label })
          : this.listener.take({ ...exchange, label }),
      lost: (reason, message) => this.listener.queryLost(reason, { route, request: message, label }),
    });
  }

  private watchPoll(request: IncomingMessage, route: AsyncRoute): Watcher {
    return new Capture(request, route, this.options.budget, {
      captured: (exchange) => this.asyncQueries.polled(exchange),
      lost: (reason) => this.asyncQueries.abandon(route.id, reason),
    });
  }

  private watchWrite(request: IncomingMessage, route: WriteRoute): Watcher {
    const { budget } = this.options;
    return new Capture(request, route, budget, {
      captured: (exchange) => (exchange.status < 300 ? this.listener.take(exchange) : budget.release(sizeOf(exchange))),
      lost: (reason) => this.listener.writeLost(reason),
    });
  }
}
