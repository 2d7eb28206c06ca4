import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { runCli, temporaryFolder } from '../test-support/index.ts';
import { clientOf } from './test-support/client.ts';
import { proxyOf, recordsIn, spawnProxy } from './test-support/proxy.ts';
import { altering, serve, serveEngine } from './test-support/servers.ts';

it('takes settings from flags, then the environment, then the config file', async () => {
  const primary = await altering(await serveEngine(), ({ json }) => void json.values.pop());
  const config = `proxy:\n  primary: ${primary.url}\n  journal: j\n  label-header: A\n  failOn: never\n  redact: true\n`;
  const folder = temporaryFolder({ 'c.yml': config });
  const proxy = await spawnProxy(['--sample', '1'], {
    ESQL_PARITY_CONFIG: join(folder, 'c.yml'),
    ESQL_PARITY_SAMPLE: '0',
    ESQL_PARITY_LABEL_HEADER: 'B',
    ESQL_PARITY_REDACT: 'false',
  });
  await clientOf(proxy.urls[0], { a: 'file', b: 'environment' }).query('ROW a = 1');
  proxy.child.kill('SIGTERM');
  expect(await proxy.exited).toEqual([0, null]);
  expect(await recordsIn(join(folder, 'j'))).toMatchObject([
    { verdict: 'mismatch', label: 'environment', request: { query: 'ROW a = 1' } },
  ]);
  expect(existsSync(join(folder, 'j.lock'))).toBe(false);
});

it.each([
  ['proxy: {jornal: j}', {}, 'esql-parity.yml: proxy.jornal: there is no such setting'],
  ['proxy: {queue-size: 5}', {}, 'esql-parity.yml: proxy.queue-size: Expected a size'],
  ['', { ESQL_PARITY_REDACT: 'maybe' }, 'ESQL_PARITY_REDACT: Expected true or false'],
  ['', { ESQL_PARITY_PORT: 'tcp://service:9201' }, "required option '--primary <target>'"],
])('names the place of a bad setting: %s %j', async (config, env, message) => {
  const { code, stderr } = await runCli(['proxy'], { cwd: temporaryFolder({ 'esql-parity.yml': config }), env });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it('is ready while the primary answers, and needs no token to say so', async () => {
  let status = 401;
  const primary = await serve((_, response) => (status ? response.writeHead(status).end() : response.destroy()));
  const admin = clientOf((await proxyOf(primary, { adminToken: 'sesame' })).adminUrl);
  expect(await admin.ok('GET', '/ready')).toEqual({ status: 'ready' });
  for (status of [503, 0])
    expect(await admin.call('GET', '/ready')).toMatchObject({ status: 503, json: { status: 'unready' } });
  expect((await admin.call('GET', '/health')).status).toBe(200);
  expect((await admin.call('GET', '/report.html')).status).toBe(401);
});

it("records who sent a query and each side's time, and shows them on the pages", async () => {
  const primary = await altering(await serveEngine(), ({ json }) => sleep(60).then(() => void json.values.pop()));
  const proxy = await proxyOf(primary.url, { labelHeader: 'X-Opaque-Id' });
  for (const label of ['billing', '<b>']) await clientOf(proxy.url, { 'x-opaque-id': label }).query('ROW a = 1');
  const [record] = await proxy.records();
  expect(record.label).toBe('billing');
  expect(record.primary.milliseconds).toBeGreaterThan(50);
  expect(record.shadow.milliseconds).toBeGreaterThan(0);

  const admin = clientOf(proxy.adminUrl);
  const [group] = (await admin.ok('GET', '/state')).groups;
  expect(group.labels).toEqual(['billing', '<b>']);
  expect((await admin.call('GET', `/diff/${group.key}`)).text).toMatch(/sent by &lt;b&gt; · .* took [\d.]+ ms/);
  expect((await admin.call('GET', '/report.html')).text).toContain('<option value="label:billing">');
  await expect(proxyOf(primary.url, { labelHeader: 'Authorization' })).rejects.toThrow('would write credentials');
});
