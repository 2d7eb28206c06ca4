import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { runCli, temporaryFolder } from '../test-support/index.ts';
import { clientOf, times } from './test-support/client.ts';
import { proxyOf, recordsIn, spawnProxy, spawnServer, verdictOf } from './test-support/proxy.ts';
import { altering, serve, serveEngine } from './test-support/servers.ts';

const QUERY = 'ROW a = 1';
const until = (check: () => unknown) => vi.waitUntil(check, { timeout: 30_000, interval: 10 });

/** Four clients that ask without pause. Each reply is its status, or `cut` if the connection failed. */
function load(url: string) {
  const replies: (number | 'cut')[] = [];
  let isDone = false;
  const clients = times(4, async () => {
    while (!isDone) {
      const reply = await clientOf(url)
        .query(QUERY)
        .catch(() => undefined);
      replies.push(reply?.status ?? 'cut');
      if (!reply) return;
    }
  });
  return {
    replies,
    more: (count: number, start = replies.length) => until(() => replies.length >= start + count),
    stop: () => ((isDone = true), Promise.all(clients)),
  };
}

it('hides the death of a shadow from clients, and goes on when it is back', async () => {
  const shadow = await spawnServer(['serve', '--port', '0']);
  const proxy = await proxyOf(await serveEngine(), { shadow: shadow.urls[0] });
  const traffic = load(proxy.url);
  await until(() => proxy.summary().match > 0);
  shadow.child.kill('SIGKILL');
  await traffic.more(100);
  await traffic.stop();
  const verdicts = (await proxy.records()).map(verdictOf);
  expect(new Set(traffic.replies)).toEqual(new Set([200]));
  expect(verdicts).toHaveLength(traffic.replies.length);
  expect(verdicts.at(-1)).toBe(`skipped: no response from [${shadow.urls[0]}]: the connection was refused`);
  expect(proxy.summary().mismatch).toBe(0);

  await spawnServer(['serve', '--port', new URL(shadow.urls[0]).port]);
  expect(await proxy.verdict(QUERY)).toBe('match');
});

it('keeps the queue within its bytes while the shadow hangs, and counts all that it drops', async () => {
  const limits = { queueBytes: 20_000, drainMilliseconds: 100 };
  const proxy = await proxyOf(await serveEngine(), { shadow: await serve(() => {}), limits });
  const traffic = load(proxy.url);
  await traffic.more(100);
  await traffic.stop();
  const { text } = await clientOf(proxy.adminUrl).call('GET', '/metrics');
  expect(Number(/^esql_parity_queue_bytes (\d+)/m.exec(text)?.[1])).toSatisfy(
    (bytes: number) => bytes > 0 && bytes <= 20_000,
  );
  expect(await proxy.close()).toMatchObject({ skipped: traffic.replies.length });
  expect(new Set(traffic.replies)).toEqual(new Set([200]));
  expect(new Set((await proxy.records()).map(({ reason }) => reason))).toEqual(
    new Set(['the queue was full', 'the proxy stopped before its turn came']),
  );
});

it('gives up on a comparison that takes too long', async () => {
  const proxy = await proxyOf(await serveEngine(), {
    shadow: await serve(() => {}),
    limits: { shadowMilliseconds: 200 },
  });
  expect(await proxy.verdict(QUERY)).toBe('skipped: the shadow took longer than --shadow-timeout');
});

it('replaces a thread that runs out of memory', async () => {
  let rows = 1_000_000;
  const primary = await altering(await serveEngine(), ({ json }) => void (json.values = Array(rows).fill([1])));
  const proxy = await proxyOf(primary.url, { limits: { shadowMemoryBytes: 32 * 2 ** 20 } });
  expect(await proxy.verdict(QUERY)).toBe('skipped: the shadow ran out of memory (--shadow-memory)');
  rows = 1;
  expect(await proxy.verdict(QUERY)).toBe('match');
});

it("answers 502 in Elasticsearch's shape when the primary dies", async () => {
  const primary = await spawnServer(['serve', '--port', '0']);
  const proxy = await proxyOf(primary.urls[0]);
  const traffic = load(proxy.url);
  await until(() => proxy.summary().match > 0);
  primary.child.kill('SIGKILL');
  await primary.exited;
  await traffic.more(20);
  await traffic.stop();
  const cause = { type: 'primary_unreachable_exception', reason: expect.stringContaining('ECONNREFUSED') };
  expect(await proxy.query(QUERY)).toMatchObject({
    status: 502,
    json: { status: 502, error: { ...cause, root_cause: [cause] } },
  });
  expect(await proxy.records()).toHaveLength(traffic.replies.length + 1);
  expect(proxy.summary().mismatch).toBe(0);
});

it('leaves a journal that can be read, and continued, after kill -9', async () => {
  const [primary, journal] = [await serveEngine(), join(temporaryFolder(), 'journal.ndjson')];
  const first = await spawnProxy(['--primary', primary, '--journal', journal]);
  const traffic = load(first.urls[0]);
  await until(() => readFileSync(journal).length > 10_000);
  first.child.kill('SIGKILL');
  await Promise.all([first.exited, traffic.stop()]);
  const { length } = await recordsIn(journal);
  expect(length).toBeGreaterThan(10);

  const second = await proxyOf(primary, { journal });
  await second.query('ROW b = 2');
  await second.close();
  expect((await recordsIn(journal)).slice(length)).toMatchObject([{ request: { query: 'ROW b = 2' } }]);
});

it('finishes what is under way on SIGTERM, writes the report, and exits', async () => {
  const primary = await altering(await serveEngine(), () => sleep(20));
  const report = join(temporaryFolder(), 'report');
  const proxy = await spawnProxy(['--primary', primary.url, '--report', report]);
  const traffic = load(proxy.urls[0]);
  await traffic.more(20);
  proxy.child.kill('SIGTERM');
  expect(await proxy.exited).toEqual([0, null]);
  await traffic.stop();
  const match = primary.seen.filter(({ url }) => url === '/_query').length;
  expect(traffic.replies.filter((reply) => reply !== 'cut')).toEqual(Array(match).fill(200));
  expect(JSON.parse(readFileSync(join(report, 'report.json'), 'utf8')).summary).toMatchObject({ match, skipped: 0 });
  expect(proxy.output()).toContain(`${match} passed, 0 failed, 0 skipped`);
});

it.each([
  [['--primary', 'engine'], 'the primary must speak HTTP'],
  [['--admin-host', '0.0.0.0'], 'set ESQL_PARITY_ADMIN_TOKEN'],
  [['--shadow', 'http://127.0.0.1:1', '--mirror-writes'], 'it would get every write twice'],
  [['--sample', '2'], 'Expected a share from 0 to 1'],
  [['--journal', '.'], 'cannot write the journal'],
])('refuses to start with %s', async (flags, message) => {
  const { code, stderr } = await runCli([
    'proxy',
    '--primary',
    'http://127.0.0.1:1',
    '--port',
    '0',
    '--admin-port',
    '0',
    ...flags,
  ]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
