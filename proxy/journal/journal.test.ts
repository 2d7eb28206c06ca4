import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../targets/index.ts';
import { runCli, temporaryFolder } from '../../test-support/index.ts';
import { clientOf, times } from '../test-support/client.ts';
import { proxyOf, recordsIn } from '../test-support/proxy.ts';
import { altering, serveEngine } from '../test-support/servers.ts';
import { shapeOf } from '../../reports/index.ts';

const VERSION_1 = packagePath('proxy', 'journal', 'fixtures', 'version-1.ndjson');
const [FIRST_LINE] = readFileSync(VERSION_1, 'utf8').split('\n');

it('opens, replays and exports a stored journal of format version 1', async () => {
  const records = await recordsIn(VERSION_1, (message) => expect.fail(message));
  expect(records.map(({ verdict }) => verdict)).toEqual(['match', 'match', 'skipped', 'known', 'mismatch']);
  expect((await runCli(['replay', VERSION_1, '--primary', 'engine'])).stdout).toContain(
    '5 passed, 0 failed, 0 skipped',
  );
  const out = temporaryFolder();
  await runCli(['export', VERSION_1, '--out', out]);
  expect((await runCli(['run', out])).stdout).toContain('0 passed, 1 failed, 0 skipped');
});

it('passes over a damaged line, names it, and lets it swallow no other', async () => {
  const journal = join(temporaryFolder({ j: `${FIRST_LINE}\n{"formatVersion":1}\n${FIRST_LINE.slice(0, 50)}` }), 'j');
  const proxy = await proxyOf(await serveEngine(), { journal });
  await proxy.query('ROW a = 1');
  await proxy.close();
  const damage: string[] = [];
  expect(await recordsIn(journal, (message) => damage.push(message))).toHaveLength(2);
  expect(damage).toEqual([
    expect.stringMatching(/j:2: not a journal record: id/),
    expect.stringMatching(/j:3: .*cut short/),
  ]);
});

it('refuses a later format version', async () => {
  const journal = join(temporaryFolder({ j: FIRST_LINE.replace('"formatVersion":1', '"formatVersion":2') }), 'j');
  await expect(recordsIn(journal)).rejects.toThrow('j:1: format version 2 needs a newer esql-parity');
});

it('rotates by size, keeps five files, and reads them in order', async () => {
  const proxy = await proxyOf(await serveEngine(), { limits: { journalBytes: 1500 } });
  const queries = times(40, (n) => `ROW a = ${n}`);
  for (const query of queries) await proxy.query(query);
  const kept = (await proxy.records()).map(({ request }) => request?.query);
  const names = readdirSync(dirname(proxy.journal)).filter((name) => !/\.(kept|lock)$/.test(name));
  const files = names.map((name) => statSync(join(dirname(proxy.journal), name)));
  expect(files.map(({ size, mode }) => size <= 1500 && mode & 0o777)).toEqual(Array(5).fill(0o600));
  expect(kept.length).toBeGreaterThan(10);
  expect(kept).toEqual(queries.slice(-kept.length));
});

it.skipIf(!existsSync('/dev/full'))('goes on comparing when the disk is full, and says so', async () => {
  const proxy = await proxyOf(await serveEngine(), { journal: '/dev/full' });
  for (let n = 0; n < 3; n++) expect((await proxy.query('ROW a = 1')).status).toBe(200);
  await proxy.idle();
  expect(proxy.summary().match).toBe(3);
  expect(proxy.warnings).toEqual([expect.stringMatching(/the journal is losing records: ENOSPC/)]);
  expect((await clientOf(proxy.adminUrl).call('GET', '/metrics')).text).toContain('esql_parity_lost_records_total 3');
});

it('keeps values and literals out of all that it writes, with --redact', async () => {
  const primary = await altering(await serveEngine(), ({ json }) => void json.values?.[0]?.fill('secret-9', 0, 1));
  const report = temporaryFolder();
  const proxy = await proxyOf(primary.url, { redact: true, report });
  await proxy.load('people', [{ name: 'secret-1', pin: 77310077 }]);
  const query =
    'FROM people /* secret-2 */ | WHERE pin != 77310078 AND name != ? | EVAL CONCAT(name, "secret-3"), name::ip';
  await proxy.ok('POST', '/_query', { query, params: ['secret-4'], filter: { term: { pin: 77310077 } } });
  await proxy.query('ROW a = """secret-5');
  await proxy.query('ROW a = "secret-6" | CHANGE_POINT a');
  const [record] = await proxy.records();
  expect(record).toMatchObject({
    verdict: 'mismatch',
    redacted: true,
    shape: expect.stringContaining('WHERE pin != ?'),
  });

  const admin = clientOf(proxy.adminUrl);
  const state = await admin.call('GET', '/state');
  const diff = await admin.call('GET', `/diff/${state.json.groups[0].key}`);
  expect(diff.text).toContain('<table>');
  await proxy.close();
  const files = [proxy.journal, ...readdirSync(report).map((name) => join(report, name))];
  const written = [state.text, diff.text, ...proxy.warnings, ...files.map((file) => readFileSync(file, 'utf8'))];
  expect(written.join()).not.toMatch(/secret|7731007/);
});

it('gives one shape to queries that differ in literals and layout', () => {
  expect(shapeOf('FROM a2|WHERE x IN (1,-2.5e3, 3) // why\n  AND y == "a\\"|b"')).toBe(
    'FROM a2 | WHERE x IN (?) AND y == ?',
  );
  expect(shapeOf('FROM a2 | WHERE x IN (7) AND y == """c"""')).toBe('FROM a2 | WHERE x IN (?) AND y == ?');
});
