import { once } from 'node:events';
import http from 'node:http';
import type { Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { clientOf, times } from '../test-support/client.ts';
import { proxyOf, spawnProxy } from '../test-support/proxy.ts';
import { sendRaw, serveRaw } from '../test-support/raw.ts';
import { send, serve, serveEngine } from '../test-support/servers.ts';

const GET = 'GET / HTTP/1.1\r\nConnection: close\r\n\r\n';
const OK = 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok';

it('forwards a request that announces trailers and can have none', async () => {
  const proxy = await proxyOf(await serveEngine());
  const body = '{"query":"ROW a=1"}';
  const head = `Trailer: X\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\nConnection: close`;
  expect(await sendRaw(proxy.url, `POST /_query HTTP/1.1\r\n${head}\r\n\r\n${body}`)).toContain('"values":[[1]]');
});

it.each([
  ['HTTP/1.1 200 OK\r\nTrailer: X\r\nContent-Length: 2\r\n\r\nok', /^HTTP\/1.1 200 OK\r\n[^]*\r\n\r\nok$/],
  ['HTTP/1.1 200 OK\r\nTrailer: X\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\nX: y\r\n\r\n', /0\r\nX: y\r\n/],
  ['HTTP/1.1 200 O\x7fK\r\nContent-Length: 2\r\n\r\nok', /^HTTP\/1.1 200 O K\r\n[^]*ok$/],
  ['HTTP/1.1 200 OK\r\nX: \xc3\xa9\r\nContent-Length: 2\r\n\r\nok', /\r\nX: \xc3\xa9\r\n/],
  ['HTTP/1.1 099 Odd\r\nContent-Length: 2\r\n\r\nok', /^HTTP\/1.1 502 [^]*its status is 99/],
  ['HTTP/1.1 101 Switching\r\nUpgrade: x\r\nConnection: upgrade\r\n\r\n', /^HTTP\/1.1 502 /],
  ['nonsense\r\n\r\n', /^HTTP\/1.1 502 /],
])('passes on what it can of the reply %j', async (reply, expected) => {
  const primary = await serveRaw((socket) => socket.once('data', () => socket.end(reply, 'latin1')));
  expect(await sendRaw((await proxyOf(primary)).url, GET)).toMatch(expected);
});

it("passes on the primary's head before its body has begun", async () => {
  const proxy = await proxyOf(await serve((_, response) => response.writeHead(202).flushHeaders()));
  const request = http.get(proxy.url).on('error', () => {});
  expect((await once(request, 'response'))[0].statusCode).toBe(202);
  request.destroy();
});

it('sends a read again if the primary closes a used connection under it, and a write never', async () => {
  const used = new WeakSet<Socket>();
  const seen: string[] = [];
  const primary = await serve(async (request, response) => {
    const body = await text(request);
    seen.push(body);
    if (used.has(request.socket) || body === 'doomed') return void request.socket.destroy();
    used.add(request.socket);
    response.end(body);
  });
  const proxy = await proxyOf(primary, { sample: 0, shadow: primary });
  for (const n of [1, 2, 3, 4]) expect((await proxy.call('POST', '/_query', `read ${n}`)).text).toBe(`read ${n}`);
  expect(seen.splice(0).length).toBeGreaterThan(4);
  for (const body of ['a', 'b', 'c']) expect((await proxy.call('POST', '/_bulk', body)).text).toBe(body);
  expect((await proxy.call('POST', '/_bulk', 'doomed')).status).toBe(502);
  expect(seen).toEqual(['a', 'b', 'c', 'doomed']);
});

it('sends a read again if a balancer says 408 on a used connection', async () => {
  const timeout = 'HTTP/1.1 408 Timeout\r\nContent-Length: 0\r\nConnection: close\r\n\r\n';
  const primary = await serveRaw((socket) =>
    socket.once('data', () => socket.once('data', () => socket.end(timeout)).write(OK)),
  );
  const proxy = await proxyOf(primary);
  for (let n = 0; n < 4; n++) expect((await proxy.call('GET', '/')).text).toBe('ok');
});

it.each(['/_query', '/_bulk'])('answers %s although the primary closes connections idle for 20 ms', async (path) => {
  const primary = await serve(async (request, response) => {
    request.socket.setTimeout(0);
    response.end(await text(request), () => request.socket.setTimeout(20, () => request.socket.destroy()));
  });
  const proxy = await proxyOf(primary, { sample: 0, shadow: primary });
  for (let n = 0; n < 30; n++) {
    expect((await proxy.call('POST', path, `${n}`)).text).toBe(`${n}`);
    await sleep(18 + (n % 4));
  }
});

it('passes on the refusal of an upload that is still under way', async () => {
  const refusal = 'HTTP/1.1 413 Too Large\r\nContent-Length: 2\r\nConnection: close\r\n\r\nno';
  const primary = await serveRaw((socket) => socket.once('data', () => socket.write(refusal, () => socket.destroy())));
  const { urls } = await spawnProxy(['--primary', primary]);
  const body = Buffer.alloc(20 * 2 ** 20);
  for (let n = 0; n < 12; n++) {
    const headers = { connection: n % 2 ? 'close' : 'keep-alive' };
    expect((await send(`${urls[0]}/_bulk`, { method: 'POST', headers, body })).status).toBe(413);
  }
});

const one = (...choices: string[]) => fc.constantFrom(...choices);
const noise = fc.string({ unit: fc.integer({ min: 0, max: 255 }).map((it) => String.fromCharCode(it)), maxLength: 8 });
const mostly = (usual: fc.Arbitrary<string>) => fc.oneof({ arbitrary: usual, weight: 25 }, noise);
const header = mostly(
  one(
    ...[
      'Trailer: X',
      'TE: trailers',
      'Upgrade: h2c',
      'Connection: upgrade',
      'Connection: close',
      'Keep-Alive: timeout=0',
    ],
    ...['Expect: 100-continue', 'Expect: odd', 'Host:', 'X: \xff\xfe', 'X: a\r\n b', `X: ${'a'.repeat(20_000)}`],
    ...['Content-Encoding: gzip', 'Content-Type: application/json', 'Content-Disposition: \xe9', 'Warning: "'],
    ...['X-Elasticsearch-Async-Is-Running: ?1', 'X-Elasticsearch-Async-Id: a', '__proto__: a', 'X-Opaque-Id: \x80'],
  ),
);
const framing = one(
  ...['\r\n', '\r\nloose', 'Content-Length: 0\r\n\r\n', 'Content-Length: 9\r\n\r\n{', 'Content-Length: -1\r\n\r\n'],
  ...times(4, () => 'Content-Length: 19\r\n\r\n{"query":"ROW a=1"}'),
  ...['0\r\n\r\n', '2\r\n{}\r\n0\r\nX: \xff\r\n\r\n', '2;a=b\r\n{}\r\n', 'zz\r\n'].map(
    (chunks) => `Transfer-Encoding: chunked\r\n\r\n${chunks}`,
  ),
  'Transfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n',
  'Transfer-Encoding: chunked\r\nContent-Length: 2\r\n\r\n{}',
);
const version = mostly(one('HTTP/1.1', 'HTTP/1.1', 'HTTP/1.1', 'HTTP/1.0', 'HTTP/2.0'));
const message = (...start: fc.Arbitrary<string>[]) =>
  fc
    .tuple(fc.tuple(...start), fc.array(header, { maxLength: 3 }), framing)
    .map(([words, headers, rest]) => [words.join(' '), ...headers, rest].join('\r\n'));
const request = message(
  mostly(one('GET', 'POST', 'POST', 'POST', 'PUT', 'HEAD', 'DELETE', 'OPTIONS', 'CONNECT', 'PATCH')),
  mostly(
    one('/_query', '/_query/async', '/_query/async/a', '/_bulk', '/a/_eql/search', '/%', '/\xff', '*', '//', '/a'),
  ),
  version,
);
const reply = message(
  version,
  mostly(one('200', '200', '200', '000', '099', '100', '101', '103', '204', '304', '413', '999', '1000')),
  fc.oneof(one('OK', '', '\x7f'), noise),
);

it('lives through malformed and odd HTTP from both sides', async () => {
  const replies = fc.sample(reply, { seed: 1, numRuns: 500 });
  let count = 0;
  const primary = await serveRaw((socket) =>
    socket.on('data', (chunk) => {
      if (chunk.includes('/sound')) return void socket.write(OK);
      socket.write(replies[count++ % replies.length], 'latin1');
      if (count % 4 > 0) setTimeout(() => (count % 2 ? socket.end() : socket.resetAndDestroy()), 5);
    }),
  );
  const proxy = await spawnProxy(['--primary', primary, '--label-header', 'X-Opaque-Id']);
  const requests = fc.sample(request, { seed: 2, numRuns: 1500 });
  await Promise.all(
    times(40, async () => {
      // Some are sent twice in a row on one connection, and some to the admin port.
      for (let next; (next = requests.pop());) {
        await sendRaw(proxy.urls[requests.length % 10 ? 0 : 1], next.repeat(requests.length % 7 ? 1 : 2), 80);
      }
    }),
  );
  expect(count).toBeGreaterThan(200);
  expect(proxy.child.exitCode, proxy.output()).toBeNull();
  expect((await clientOf(proxy.urls[0]).call('DELETE', '/sound')).text).toBe('ok');
});
