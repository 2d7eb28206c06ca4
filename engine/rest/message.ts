export interface RestRequest {
  readonly method: string;
  /** With its query string, percent-encoded. */
  readonly path: string;
  /** Names in lower case. A body without a `content-type` is JSON, or NDJSON for `_bulk`. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
  /** The engine drops a query once this is aborted. */
  readonly signal?: AbortSignal;
}

export interface RestResponse {
  readonly status: number;
  /** Names in lower case. `warning` is an array. */
  readonly headers: Readonly<Record<string, string | readonly string[]>>;
  readonly body: string | Uint8Array;
}

export function bodyText(body: string | Uint8Array | undefined): string {
  return typeof body === 'string' ? body : new TextDecoder().decode(body);
}
