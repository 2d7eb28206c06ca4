import { Client, type estypes } from '@elastic/elasticsearch';
import { Engine } from 'esql-parity/engine';
import { afterAll, afterEach, beforeEach, expect, it } from 'vitest';
import { accountMappings, ACCOUNTS, migrate, SIGN_INS } from './migrations.ts';
import { AuditService, type SignIn } from './service.ts';

const engine = new Engine({ strictRefresh: true, longs: 'number' })
  .load(ACCOUNTS, [{ _id: 'ana', team: 'billing' }], { mappings: accountMappings })
  .pipeline<SignIn>('audit', (signIn, { now }) => {
    signIn.user.name = signIn.user.name.toLowerCase();
    signIn['@timestamp'] = now.toISOString();
  });
const server = await engine.listen();
const client = new Client({ node: server.url });
const service = new AuditService(client);
await migrate(client);
engine.checkpoint();

beforeEach(() => void engine.setNow('2025-03-01T12:00:00Z'));
afterEach(async () => {
  await client.indices.refresh({ index: SIGN_INS });
  await client.deleteByQuery({ index: SIGN_INS, query: { match_all: {} }, refresh: true });
});
afterAll(async () => {
  await client.close();
  await server.close();
});

it('migrates twice', async () => {
  await migrate(client);
  expect(Object.keys(await client.ilm.getLifecycle())).toEqual(['audit']);
  expect((await client.indices.getDataStream()).data_streams).toMatchObject([{ name: SIGN_INS, generation: 1 }]);
});

it('suspects failures from outside, for an hour', async () => {
  await service.record('Ana', '203.0.113.7', 'failure');
  await service.record('ANA', '203.0.113.8', 'failure');
  await service.record('bo', '10.1.2.3', 'failure');
  expect(await service.suspects()).toEqual([{ name: 'ana', failures: 2 }]);
  engine.setNow('2025-03-01T13:00:01Z');
  expect(await service.suspects()).toEqual([]);
});

it('pages through addresses', async () => {
  for (const ip of ['10.0.0.10', '10.0.0.9', '10.0.0.1']) await service.record('ana', ip, 'success');
  const seen: string[] = [];
  for await (const ip of service.addresses('ana', 2)) seen.push(ip);
  expect(seen).toEqual(['10.0.0.1', '10.0.0.9', '10.0.0.10']);
});

it('forgets one user', async () => {
  for (const name of ['ana', 'bo', 'bo']) await service.record(name, '10.0.0.1', 'success');
  expect(await service.forget('ana')).toBe(1);
  const filter: estypes.QueryDslQueryContainer = { term: { 'event.outcome': 'success' } };
  const { records } = engine.query<{ n: number }>(`FROM ${SIGN_INS} | STATS n = COUNT(*)`, { filter });
  expect(records[0].n + 1).toBe(3);
});

it('finds teams, and has its accounts back after a reset', async () => {
  await client.delete({ index: ACCOUNTS, id: 'ana' });
  expect(await service.teams(['ana'])).toEqual([undefined]);
  engine.reset();
  expect(await service.teams(['ana', 'bo'])).toEqual(['billing', undefined]);
});

it('archives through a route that the engine lacks', async () => {
  const asked: unknown[] = [];
  engine.stub('POST /_reindex', ({ body }) => {
    asked.push(body);
    return { body: { created: 7 } };
  });
  expect(await service.archive('cold')).toBe(7);
  expect(asked).toEqual([{ source: { index: SIGN_INS }, dest: { index: 'cold' } }]);
});
