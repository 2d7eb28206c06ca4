import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { spawnCli } from '../../test-support/index.ts';
import { bodyText, Engine, type EngineOptions } from '../index.ts';

const JSON_TYPE = { 'content-type': 'application/json' };

async function send(engine: Engine, method: string, path: string, body?: unknown, headers = {}) {
  const text = typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body);
  const response = await engine.request({ method, path, body: text, headers });
  return { status: response.status, ...JSON.parse(bodyText(response.body)) };
}

async function serve(engine: Engine) {
  const server = await engine.listen();
  onTestFinished(() => server.close());
  return server.url;
}

/** Ten billion rows, in pages. */
const ENDLESS = { query: `FROM n | ${'LOOKUP JOIN n ON key | '.repeat(4)}STATS SUM(n)` };

function engineWithNumbers(options?: EngineOptions) {
  const documents = Array.from({ length: 100 }, (_, n) => ({ key: 1, n }));
  return new Engine(options).load('n', documents, { settings: { mode: 'lookup' } });
}

describe('routes', () => {
  it.each([
    ['GET', '/_nothing/at/all', 400, 'no handler found for uri [/_nothing/at/all] and method [GET]'],
    ['GET', '/_query', 405, 'Incorrect HTTP method for uri [/_query] and method [GET], allowed: [POST]'],
    [
      'POST',
      '/_reindex',
      501,
      {
        type: 'unsupported_by_engine',
        reason: expect.stringMatching(/^\[POST \/_reindex] is not supported by the engine\. .*engine\.stub/),
      },
    ],
    [
      'GET',
      '/_search?scroll=1m',
      501,
      { reason: expect.stringContaining('[scroll] in a search is not supported by the engine') },
    ],
    ['GET', '/%zz', 400, { reason: 'invalid escape sequence in [%zz]' }],
  ])('answers %s %s with %i', async (method, path, status, error) => {
    expect(await send(new Engine(), method, path)).toMatchObject({ status, error });
  });

  it.each([
    ['8.19', false],
    ['9', true],
  ] as const)('tells the capabilities of dialect %s, and suggests casts from 9 on', async (dialect, isLater) => {
    const engine = new Engine({ dialect }).load('a', [{ x: 1 }]).load('b', [{ x: true }]);
    const has = async (names: string) =>
      (await send(engine, 'GET', `/_capabilities?method=POST&path=/_query&capabilities=${names}`)).supported;
    expect([await has('st_distance,space'), await has('space,nonsense'), await has('fn_mv_contains')]).toEqual([
      true,
      false,
      isLater,
    ]);
    const { columns } = await send(engine, 'POST', '/_query', { query: 'FROM a, b' });
    expect(columns[0].suggested_cast).toBe(isLater ? 'keyword' : undefined);
  });

  it('refuses a body that does not name its type', async () => {
    const response = await fetch(`${await serve(new Engine())}/a/_doc`, { method: 'POST', body: new Blob(['{}']) });
    expect(await response.json()).toEqual({ error: 'Content-Type header [] is not supported', status: 406 });
  });

  it('reads a body in YAML, with exact numbers', async () => {
    const body = 'query: ROW a = ?, b = ?\nparams: [1.0, 9007199254740993]';
    const response = await new Engine().request({
      method: 'POST',
      path: '/_query?format=csv',
      headers: { 'content-type': 'application/yaml' },
      body,
    });
    expect(response.body).toBe('a,b\r\n1.0,9007199254740993\r\n');
  });

  it('keeps the text of a query inside its warning header', async () => {
    const query = 'ROW a = "é\\r\\n%😀"::int | LIMIT 1';
    const { headers } = await fetch(`${await serve(new Engine())}/_query`, {
      method: 'POST',
      headers: JSON_TYPE,
      body: JSON.stringify({ query }),
    });
    expect(headers.get('warning')).toContain('Cannot parse number [é%0D%0A%25%F0%9F%98%80]"');
  });
});

describe('limits', () => {
  it('refuses a large body, also one that is streamed or compressed, and goes on serving', async () => {
    const url = await serve(new Engine({ limits: { bodyBytes: 1000 } }));
    const post = async (body: BodyInit, headers = {}) =>
      (
        await fetch(`${url}/_query`, {
          method: 'POST',
          headers: { ...JSON_TYPE, ...headers },
          body,
          duplex: 'half',
        } as RequestInit)
      ).status;
    const padded = (size: number) => '{"query": "ROW a = 1"}'.padEnd(size);
    expect(await post(padded(1001))).toBe(413);
    expect(await post(new Blob([padded(1001)]).stream())).toBe(413);
    expect(await post(gzipSync(padded(1001)), { 'content-encoding': 'gzip' })).toBe(413);
    expect(await post(padded(1000))).toBe(200);
  });

  it('refuses writes to a full store, until something is deleted', async () => {
    const engine = new Engine({ limits: { storeBytes: 5000 } });
    const document = { text: 'x'.repeat(2000) };
    expect(await send(engine, 'PUT', '/a/_doc/1', document)).toMatchObject({ status: 201 });
    expect(await send(engine, 'PUT', '/b/_doc/1', document)).toMatchObject({
      status: 429,
      error: { type: 'circuit_breaking_exception' },
    });
    expect(() => engine.load('b', [document])).toThrow('[store] Data too large');
    await send(engine, 'DELETE', '/a');
    expect(await send(engine, 'PUT', '/b/_doc/1', document)).toMatchObject({ status: 201 });
  });

  it('ends a query that runs too long', async () => {
    const answer = await send(engineWithNumbers({ limits: { queryMillis: 20 } }), 'POST', '/_query', ENDLESS);
    expect(answer).toMatchObject({ status: 429, error: { type: 'timeout_exception' } });
  });

  it('answers others while a query runs, and drops it when its client leaves', async () => {
    const engine = engineWithNumbers();
    const started = vi.spyOn(engine.catalog, 'resolve');
    const url = await serve(engine);
    const leave = new AbortController();
    const pending = fetch(`${url}/_query`, {
      method: 'POST',
      headers: JSON_TYPE,
      body: JSON.stringify(ENDLESS),
      signal: leave.signal,
    });
    await vi.waitUntil(() => started.mock.calls.length > 0, 30_000);
    const isWorking = () => process.getActiveResourcesInfo().includes('Immediate');
    expect(await (await fetch(`${url}/n/_count`)).json()).toMatchObject({ count: 100 });
    expect(isWorking()).toBe(true);
    leave.abort();
    await expect(pending).rejects.toThrow();
    await vi.waitUntil(() => !isWorking(), 30_000);
  });

  it('stops an async query, which is partial from then on', async () => {
    const engine = engineWithNumbers();
    const { id, is_running } = await send(engine, 'POST', '/_query/async', {
      ...ENDLESS,
      wait_for_completion_timeout: '1ms',
    });
    expect(is_running).toBe(true);
    const stopped = { status: 200, is_running: false, is_partial: true };
    expect(await send(engine, 'POST', `/_query/async/${id}/stop`)).toMatchObject(stopped);
    expect(await send(engine, 'GET', `/_query/async/${id}`)).toMatchObject(stopped);
  });
});

it('the serve command listens on loopback with its flags, and ends on a signal', async () => {
  const child = spawnCli(['serve', '--port', '0', '--dialect', '9', '--max-body', '10b']);
  onTestFinished(() => void child.kill());
  const [line] = await once(createInterface(child.stdout), 'line');
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [''];
  expect(await (await fetch(url)).json()).toMatchObject({
    cluster_name: 'esql-parity',
    version: { number: expect.stringMatching(/^9\./) },
  });
  expect(
    (await fetch(`${url}/_query`, { method: 'POST', headers: JSON_TYPE, body: '{"query": "ROW a = 1"}' })).status,
  ).toBe(413);
  child.kill('SIGTERM');
  expect(await once(child, 'close')).toEqual([0, null]);
});
