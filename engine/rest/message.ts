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

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/** Like `bodyText`, it drops the byte-order mark of a body in bytes. */
export function bodyBytes(body: string | Uint8Array): Buffer {
  if (typeof body === 'string') return Buffer.from(body);
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.length);
  return bytes.subarray(BYTE_ORDER_MARK.equals(bytes.subarray(0, BYTE_ORDER_MARK.length)) ? BYTE_ORDER_MARK.length : 0);
}
