import { getHeapStatistics } from 'node:v8';
import { ElasticsearchError } from './errors.ts';

export interface QueryLimits {
  /** The memory that a query may hold besides the indices, by the engine's estimate. */
  readonly maxBytes?: number;
  readonly timeoutMillis?: number;
  /** Present if the query takes turns with others. */
  readonly tenant?: Tenant;
}

export const DEFAULT_QUERY_LIMITS = { maxBytes: 1024 ** 3, timeoutMillis: 60_000 };

/** A value in an array, with the copies that are made of the array on its way into a block. */
export const BYTES_PER_LISTED_VALUE = 32;
/** V8 ends the process at an array that is too long, whatever memory is free. */
const MAX_VALUE_BYTES = 2 ** 28;
const SMALL_VALUE_BYTES = 4096;
/** The heap's limit counts the young generation, where nothing stays. */
const USABLE_HEAP_BYTES = 0.9 * (getHeapStatistics().heap_size_limit - 48 * 2 ** 20);
const BYTES_BETWEEN_LOOKS_AT_HEAP = 2 ** 22;

export function tooLarge(breaker: string, what: string, wanted: number, limit: number): ElasticsearchError {
  const reason = `[${breaker}] Data too large, ${what} would take [${wanted}] bytes, which is larger than the limit of [${limit}]`;
  const durability = breaker === 'store' ? 'PERMANENT' : 'TRANSIENT';
  const details = { bytes_wanted: wanted, bytes_limit: limit, durability };
  return new ElasticsearchError(429, 'circuit_breaking_exception', reason, details);
}

/** A query among others that run at the same time. They share the heap, also those of different engines. */
export class Tenant {
  private static heldByAll = 0;
  readonly start = performance.now();
  private held = 0;

  constructor(private readonly maxBytesOfAll: number) {}

  add(bytes: number): void {
    this.held += bytes;
    Tenant.heldByAll += bytes;
  }

  /** A query that runs alone has only its own limit. */
  checkRoom(bytes: number): void {
    const wanted = Tenant.heldByAll + bytes;
    if (wanted > this.maxBytesOfAll && Tenant.heldByAll > this.held)
      throw tooLarge('parent', 'the running queries', wanted, this.maxBytesOfAll);
  }

  releaseAll(): void {
    this.add(-this.held);
  }
}

/** Thrown where a tenant cannot pause. Whoever runs the query is to wait for `prepare`, and then run it again. */
export class Restart extends Error {
  constructor(readonly prepare: (signal?: AbortSignal) => Promise<void>) {
    super('The query has slow work to do before it runs again');
  }
}

/** The memory and the time that are left to one query. */
export class Budget {
  readonly tenant: Tenant | undefined;
  private readonly maxBytes: number;
  private readonly timeoutMillis: number;
  private readonly start: number;
  private held = 0;
  private nextLookAtHeap = BYTES_BETWEEN_LOOKS_AT_HEAP;

  constructor(limits: QueryLimits = {}) {
    this.tenant = limits.tenant;
    this.maxBytes = limits.maxBytes ?? DEFAULT_QUERY_LIMITS.maxBytes;
    this.timeoutMillis = limits.timeoutMillis ?? DEFAULT_QUERY_LIMITS.timeoutMillis;
    this.start = limits.tenant?.start ?? performance.now();
  }

  /** Counts memory that is kept from page to page. A negative amount gives it back. */
  hold(bytes: number): void {
    if (bytes > 0) this.checkRoom(bytes);
    this.held += bytes;
    this.tenant?.add(bytes);
  }

  /** For memory that is let go with the page at hand. */
  checkRoom(bytes: number): void {
    const wanted = this.held + bytes;
    if (wanted > this.maxBytes) throw tooLarge('request', 'the query', wanted, this.maxBytes);
    this.tenant?.checkRoom(bytes);
    if (wanted < this.nextLookAtHeap) return;
    // The limits go by estimates, and may be set higher than the heap allows.
    this.nextLookAtHeap = wanted + BYTES_BETWEEN_LOOKS_AT_HEAP;
    const heap = getHeapStatistics().used_heap_size + bytes;
    if (heap > USABLE_HEAP_BYTES) throw tooLarge('parent', "Node's heap", heap, Math.floor(USABLE_HEAP_BYTES));
  }

  /** To be asked before a value is made that can be larger than what it is made from. */
  checkValue(characters: number, listedValues = 0): void {
    const bytes = characters + listedValues * BYTES_PER_LISTED_VALUE;
    // A small one is counted with its block.
    if (bytes < SMALL_VALUE_BYTES) return;
    if (bytes > MAX_VALUE_BYTES) throw tooLarge('request', 'one value', bytes, MAX_VALUE_BYTES);
    this.checkRoom(bytes);
  }

  get millisLeft(): number {
    return this.start + this.timeoutMillis - performance.now();
  }

  checkTime(): void {
    if (this.millisLeft < 0) throw this.timeout();
  }

  timeout(): ElasticsearchError {
    const reason = `the query ran for longer than the limit of [${this.timeoutMillis}ms]`;
    return new ElasticsearchError(429, 'timeout_exception', reason);
  }
}

/** Memory that is held bit by bit, and given back at once. */
export class Lease {
  private bytes = 0;

  constructor(private readonly budget: Budget) {}

  hold(bytes: number): void {
    this.budget.hold(bytes);
    this.bytes += bytes;
  }

  release(): void {
    this.budget.hold(-this.bytes);
    this.bytes = 0;
  }
}
