import http, { type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';

export interface Address {
  readonly host: string;
  readonly port: number;
  /** PEM texts. With them the server speaks HTTPS. */
  readonly tls?: { readonly cert: string; readonly key: string };
}

export interface Listening {
  readonly url: string;
  /** Lets the requests under way finish, and cuts them off after the given time. */
  close(graceMilliseconds: number): Promise<void>;
}

/** Above Elasticsearch's own default of 16 KB, so that it is the one to refuse. */
const MAX_REQUEST_HEADER_BYTES = 256 * 1024;

/** Like Elasticsearch, it puts no time limit on an upload or an idle connection. */
export async function listen({ host, port, tls }: Address, handle: RequestListener): Promise<Listening> {
  const options = {
    requestTimeout: 0,
    keepAliveTimeout: 0,
    requireHostHeader: false,
    maxHeaderSize: MAX_REQUEST_HEADER_BYTES,
  };
  const server = tls ? https.createServer({ ...options, ...tls }) : http.createServer(options);
  server.maxHeadersCount = 0;
  const closeIfStopping = (): void => {
    if (!server.listening) server.closeIdleConnections();
  };
  const onRequest = (request: IncomingMessage, response: ServerResponse): void => {
    response.on('close', closeIfStopping);
    try {
      handle(request, response);
    } catch {
      // No request may cost more than its own connection.
      response.destroy();
    }
  };
  server.on('request', onRequest).on('checkContinue', onRequest).on('checkExpectation', onRequest);

  await new Promise<void>((resolve, reject) => {
    server.on('error', (error: NodeJS.ErrnoException) => {
      const cause = error.code === 'EADDRINUSE' ? 'the port is in use' : error.message;
      reject(new Error(`cannot listen on ${host}:${port}: ${cause}`));
    });
    server.listen(port, host, resolve);
  });
  const bound = (server.address() as AddressInfo).port;
  return {
    url: `${tls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${bound}`,
    close: async (graceMilliseconds) => {
      const cutOff = setTimeout(() => server.closeAllConnections(), graceMilliseconds);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(cutOff);
    },
  };
}
