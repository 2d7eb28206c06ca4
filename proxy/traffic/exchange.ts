import type { QueryRoute, WriteRoute } from './route.ts';

export interface Message {
  /** Names in lower case. */
  readonly headers: Readonly<Record<string, string | readonly string[] | undefined>>;
  /** As it was sent, so perhaps compressed. */
  readonly body: Uint8Array;
}

/** A request that passed through, with the primary's response. Plain data, which can be posted to a worker. */
export interface Exchange<Kind = QueryRoute | WriteRoute> {
  readonly route: Kind;
  readonly method: string;
  /** With its query string. For an async query, that of the request that fetched the result. */
  readonly path: string;
  /** When the request came, in milliseconds since 1970. */
  readonly time: number;
  /** From then to the end of the response that has the result. */
  readonly milliseconds: number;
  /** Names the sender. */
  readonly label?: string;
  readonly request: Message;
  readonly status: number;
  readonly response: Message;
}

/** As much as is known of a query that got no further. */
export type Sent = Pick<Exchange<QueryRoute>, 'route' | 'request' | 'label'>;

/** Stands for the headers and the bookkeeping, so that empty requests cannot fill memory either. */
export const EXCHANGE_OVERHEAD_BYTES = 2048;

export function sizeOf({ request, response }: Exchange<unknown>): number {
  return EXCHANGE_OVERHEAD_BYTES + request.body.length + response.body.length;
}

export function isQuery(exchange: Exchange): exchange is Exchange<QueryRoute> {
  return exchange.route.kind === 'query';
}

export function headerOf({ headers }: Message, name: string): string | undefined {
  const value = headers[name];
  return typeof value === 'string' ? value : value?.[0];
}
