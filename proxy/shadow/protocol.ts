import type { Sides } from '../../reports/index.ts';
import type { Connection, Target } from '../../targets/index.ts';
import type { Entry } from '../journal/entry.ts';
import type { Limits } from '../limits.ts';
import type { Exchange } from '../traffic/exchange.ts';

/** A target, as plain data from which the worker opens it. The engine has no connection. */
export interface Endpoint {
  readonly name: string;
  readonly kind: Target['kind'];
  readonly connection?: Connection;
}

export interface WorkerSettings {
  readonly primary: Required<Endpoint>;
  readonly shadow: Endpoint;
  readonly limits: Limits;
  readonly journal?: string;
  readonly redact: boolean;
}

/** What the proxy has asked of the primary on its own account. */
export interface Load {
  requests: number;
  /** Of the responses. */
  bytes: number;
  milliseconds: number;
}

/** What the worker is posted. */
export interface Task {
  readonly exchange: Exchange;
  /** More than half of the queue is taken. */
  readonly isQueueCrowded: boolean;
}

/** The worker's reply to each exchange that it is posted. */
export interface Outcome {
  /** For a query. */
  readonly entry?: Entry;
  /** For a write: why it was not mirrored. */
  readonly lostWrite?: string;
  readonly load: Load;
  readonly warnings: readonly string[];
  /** With their versions, once those are known. */
  readonly sides: Sides;
}
