import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Pool } from 'undici';
import { JsonNumber, parseJsonKeepingNumbers, stringifyJson, type Json } from '../engine/index.ts';

/** Stands in front of a server, and changes one cell in its answers to the requests that `isFaulty` picks. */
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
      const json = parseJsonKeepingNumbers(reply) as { values?: Json[][] };
      const row = json.values?.[0] ?? [];
      const last = row.findLastIndex((cell) => cell instanceof JsonNumber);
      row[Math.max(0, last)] = last < 0 ? null : Number(row[last]) + 1;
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
