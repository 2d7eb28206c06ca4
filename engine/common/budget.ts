import { ElasticsearchError } from './errors.ts';

export interface QueryLimits {
  /** The memory that a query may hold besides the indices, by the engine's estimate. */
  readonly maxBytes?: number;
  readonly timeoutMillis?: number;
}

export const DEFAULT_QUERY_LIMITS: Required<QueryLimits> = { maxBytes: 1024 ** 3, timeoutMillis: 60_000 };

/** The memory and the time that are left to one query. */
export class Budget {
  private readonly maxBytes: number;
  private readonly timeoutMillis: number;
  private readonly start = performance.now();
  private held = 0;

  constructor(limits: QueryLimits = {}) {
    this.maxBytes = limits.maxBytes ?? DEFAULT_QUERY_LIMITS.maxBytes;
    this.timeoutMillis = limits.timeoutMillis ?? DEFAULT_QUERY_LIMITS.timeoutMillis;
  }

  /** Counts memory that is kept from page to page. A negative amount gives it back. */
  hold(bytes: number): void {
    this.checkRoom(bytes);
    this.held += bytes;
  }

  /** For memory that is let go with the page at hand. */
  checkRoom(bytes: number): void {
    const wanted = this.held + bytes;
    if (wanted <= this.maxBytes) return;
    const reason = `[request] Data too large, the query would take [${wanted}] bytes, which is larger than the limit of [${this.maxBytes}]`;
    const details = { bytes_wanted: wanted, bytes_limit: this.maxBytes, durability: 'TRANSIENT' };
    throw new ElasticsearchError(429, 'circuit_breaking_exception', reason, details);
  }

  checkTime(): void {
    if (performance.now() - this.start <= this.timeoutMillis) return;
    const reason = `the query ran for longer than the limit of [${this.timeoutMillis}ms]`;
    throw new ElasticsearchError(429, 'timeout_exception', reason);
  }
}
