import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Pool } from 'undici';
import { parseJsonKeepingNumbers, stringifyJson } from '../engine/index.ts';

/** Stands in front of a server, and drops the first row of its answers to the requests that `isFaulty` picks. */
export async function startAltering(
  url: string,
  isFaulty: (body: string) => boolean,
): Promise<{ readonly url: string; stop(): Promise<void> }> {
  const pool = new Pool(url);
  const server = createServer(async (request, response) => {
    const { method = 'GET', url: path = '/' } = request;
    const body = await text(request);
    const headers = { 'content-type': 'application/json' };
    const answer = await pool.request({ method, path, headers, body: body || undefined });
    let reply = await answer.body.text();
    if (path.startsWith('/_query') && isFaulty(body)) {
      const json = parseJsonKeepingNumbers(reply) as { values?: unknown[] };
      json.values?.shift();
      reply = stringifyJson(json);
    }
    const { 'content-length': length, 'transfer-encoding': encoding, ...rest } = answer.headers;
    response.writeHead(answer.statusCode, rest).end(reply);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: async () => {
      server.close().closeAllConnections();
      await pool.close();
    },
  };
}
