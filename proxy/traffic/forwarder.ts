import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Connection } from '../../targets/index.ts';
import { Passage, type Watcher } from './passage.ts';
import { Upstream } from './upstream.ts';

const PROBE_MILLISECONDS = 3000;

/** Streams requests to the primary and its responses back. It adds no credentials of its own. */
export class Forwarder {
  private readonly upstream: Upstream;
  private probing?: Promise<string | undefined>;

  constructor(
    connection: Connection,
    private readonly onUnreachable: (error: Error) => void,
  ) {
    this.upstream = new Upstream(connection);
  }

  forward(request: IncomingMessage, response: ServerResponse, watcher?: Watcher): void {
    new Passage(request, response, this.upstream, this.onUnreachable, watcher).start();
  }

  /** Why the primary cannot serve clients, if it cannot. To ask for credentials is to answer. */
  probe(): Promise<string | undefined> {
    return (this.probing ??= new Promise<string | undefined>((resolve) => {
      const request = this.upstream.open('GET', '/', [], 'new');
      const timer = setTimeout(() => request.destroy(new Error('it is silent')), PROBE_MILLISECONDS);
      request.on('response', ({ statusCode = 0 }) => {
        resolve(statusCode < 500 ? undefined : `the primary answers with status ${statusCode}`);
        request.destroy();
      });
      request.on('error', ({ code, message }: NodeJS.ErrnoException) =>
        resolve(`no response from the primary (${code ?? message})`),
      );
      request.on('close', () => {
        clearTimeout(timer);
        resolve('no response from the primary');
      });
      request.end();
    }).finally(() => (this.probing = undefined)));
  }

  close(): void {
    this.upstream.close();
  }
}
