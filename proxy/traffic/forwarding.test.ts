import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { clientOf, times } from '../test-support/client.ts';
import { proxyOf, spawnProxy, verdictOf } from '../test-support/proxy.ts';
import { altering, certificate, send, serve, serveEngine } from '../test-support/servers.ts';

/** A primary that leaves each request to the test. */
async function manualPrimary() {
  let arrive: (exchange: [IncomingMessage, ServerResponse]) => void;
  const arrival = new Promise<[IncomingMessage, ServerResponse]>((resolve) => (arrive = resolve));
  return { url: await serve((request, response) => arrive([request, response])), arrival };
}

it("gives the client the primary's status, headers and bytes", async () => {
  const body = gzipSync(randomBytes(100_000));
  const warnings = times(3000, (n) => ['Warning', `299 Elasticsearch-8 "warning, number ${n}"`]).flat();
  const headers = [
    'Content-Encoding',
    'gzip',
    'X-Elastic-Product',
    'Elasticsearch',
    ...warnings,
    'Content-Length',
    `${body.length}`,
  ];
  const primary = await serve((_, response) => response.writeHead(418, 'Odd Status', headers).end(body));
  const proxy = await proxyOf(primary);
  for (const method of ['GET', 'HEAD', 'POST']) {
    const [direct, proxied] = await Promise.all(
      [primary, proxy.url].map((url) => send(`${url}/_query`, { method, maxHeaderSize: 2 ** 20 })),
    );
    expect(proxied.rawHeaders.slice(0, headers.length)).toEqual(headers);
    expect(Object.keys(proxied.headers).sort()).toEqual(Object.keys(direct.headers).sort());
    expect([proxied.status, proxied.statusMessage]).toEqual([418, 'Odd Status']);
    expect(proxied.body.equals(direct.body)).toBe(true);
  }
});

it("gives the primary the client's method, path, headers and bytes", async () => {
  const primary = await manualPrimary();
  const proxy = await proxyOf(`${primary.url}/prefix`);
  const body = gzipSync('{"query":{"match_all":{}}}');
  const headers = { 'X-Opaque-Id': 'a b', 'Content-Encoding': 'gzip', 'Transfer-Encoding': 'chunked' };
  const sent = send(proxy.url, { path: '/%3Clogs-%7Bnow%2Fd%7D%3E/../_search?q=a+b%20c', headers, body });
  const [request, response] = await primary.arrival;
  expect([request.method, request.url]).toEqual(['GET', '/prefix/%3Clogs-%7Bnow%2Fd%7D%3E/../_search?q=a+b%20c']);
  expect(request.rawHeaders.slice(2, 8)).toEqual(Object.entries(headers).flat());
  expect(await buffer(request)).toEqual(body);
  response.end();
  await sent;
});

it('streams in both directions', async () => {
  const primary = await manualPrimary();
  const proxy = await proxyOf(primary.url);
  const upload = http.request(`${proxy.url}/_bulk`, { method: 'POST', headers: { expect: '100-continue' } });
  const [request, response] = await primary.arrival;
  response.writeContinue();
  await once(upload, 'continue');
  upload.write('first');
  expect(String(await once(request, 'data'))).toBe('first');
  response.write('early');
  const [download] = await once(upload, 'response');
  expect(String(await once(download, 'data'))).toBe('early');
  upload.destroy();
});

it('forwards a bulk of 100 MB, and holds none of it', async () => {
  const digestOf = (bytes: Buffer) => createHash('sha1').update(bytes).digest('hex');
  const proxy = await proxyOf(await serve(async (request, response) => response.end(digestOf(await buffer(request)))));
  const body = Buffer.alloc(100 * 2 ** 20, randomBytes(1021));
  expect(String((await send(`${proxy.url}/_bulk`, { method: 'POST', body })).body)).toBe(digestOf(body));
  expect(proxy.warnings).toEqual(['a write was not mirrored: it is larger than the queue (--queue-size)']);
  expect(String((await send(`${proxy.adminUrl}/metrics`)).body)).toContain('esql_parity_queue_bytes 0\n');
});

it('hangs up on the primary when the client does', async () => {
  const primary = await manualPrimary();
  const proxy = await proxyOf(primary.url);
  const client = http.request(`${proxy.url}/_query`, { method: 'POST' }).on('error', () => {});
  client.end('{"query":"ROW a = 1"}');
  const [request, response] = await primary.arrival;
  await buffer(request);
  client.destroy();
  await once(response, 'close');
  expect(await proxy.records()).toMatchObject([{ reason: 'the client went away', request: { query: 'ROW a = 1' } }]);
});

it('hangs up on the client when the primary breaks off', async () => {
  const proxy = await proxyOf(await serve((_, response) => response.write('{"columns":', () => response.destroy())));
  await expect(proxy.query('ROW a = 1')).rejects.toThrow('aborted');
  expect(verdictOf(await proxy.last())).toBe('skipped: the primary broke off its response');
});

it('speaks TLS on both sides, and trusts only the authority that it was given', async () => {
  const { certFile, keyFile, cert, key } = certificate();
  const primary = await serve((_, response) => response.end('secret'), { cert, key });
  const { urls } = await spawnProxy([
    '--primary',
    primary,
    '--ca',
    certFile,
    '--tls-cert',
    certFile,
    '--tls-key',
    keyFile,
  ]);
  expect(urls[0]).toMatch(/^https:/);
  expect(String((await send(urls[0], { ca: cert })).body)).toBe('secret');
  expect((await (await proxyOf(primary)).call('GET', '/')).json.error.reason).toContain('SELF_SIGNED');
});

it("sends each side's credentials to that side alone, and writes none down", async () => {
  const primary = await altering(await serveEngine(), () => {});
  const shadow = await altering(await serveEngine(), ({ json }) => void json.values.pop());
  const proxy = await proxyOf(primary.url, {
    shadow: shadow.url.replace('//', '//ann:shadow-secret@'),
    mirrorWrites: true,
  });
  const client = clientOf(proxy.url, { authorization: 'ApiKey client-secret', cookie: 'sid=cookie-secret' });
  await client.load('notes', [{ n: 1 }], {});
  await client.query('FROM notes');
  expect(verdictOf(await proxy.last())).toBe('mismatch: rows');

  const credentialsOf = ({ seen }: typeof primary) => [...new Set(seen.map(({ headers }) => headers.authorization))];
  expect(credentialsOf(primary)).toEqual(['ApiKey client-secret']);
  expect(credentialsOf(shadow)).toEqual([`Basic ${btoa('ann:shadow-secret')}`]);
  expect(shadow.seen.flatMap(({ rawHeaders }) => rawHeaders).join()).not.toContain('cookie-secret');
  const written = [readFileSync(proxy.journal), (await send(`${proxy.adminUrl}/state`)).body, ...proxy.warnings];
  expect(written.join()).not.toContain('secret');
});

it("does not lend the proxy's own credentials to a client", async () => {
  const primary = await altering(await serveEngine(), () => {});
  const proxy = await proxyOf(primary.url.replace('//', '//ann:secret@'));
  await proxy.call('GET', '/_cluster/health');
  expect(primary.seen.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});
