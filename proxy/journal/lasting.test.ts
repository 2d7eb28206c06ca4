import { appendFileSync, readdirSync, readFileSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../targets/index.ts';
import { runCli, temporaryFolder } from '../../test-support/index.ts';
import { clientOf, times } from '../test-support/client.ts';
import { proxyOf, recordsIn, spawnProxy } from '../test-support/proxy.ts';
import { altering, serveEngine } from '../test-support/servers.ts';
import { runOfJournals } from './history.ts';
import { JournalWriter } from './writer.ts';

const VERSION_1 = packagePath('proxy', 'journal', 'fixtures', 'version-1.ndjson');
const LINES = readFileSync(VERSION_1, 'utf8').split('\n');
const [MATCH, MISMATCH] = [LINES[0], LINES[4]];

/** It is wrong about every query with a column whose name starts with `bad`. */
async function faultyPrimary() {
  const alter = ({ json }: { json: { columns: { name: string }[]; values: number[][] } }) =>
    void (json.columns[0].name.startsWith('bad') && json.values[0][0]++);
  return (await altering(await serveEngine(), alter)).url;
}

const reportIn = (folder: string) => JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'));
const changed = (line: string, members: object) => JSON.stringify({ ...JSON.parse(line), ...members });

it('carries the counts, the page and the report on after a kill, through rotation', async () => {
  const [primary, journal, report] = [await faultyPrimary(), join(temporaryFolder(), 'j'), temporaryFolder()];
  const first = await spawnProxy(['--primary', primary, '--journal', journal, '--journal-size', '1kb']);
  for (const n of [1, 2, 3]) await clientOf(first.urls[0]).query(`ROW bad${n} = 1`);
  await expect.poll(async () => (await recordsIn(journal)).length, { timeout: 30_000 }).toBe(3);
  await expect(proxyOf(primary, { journal })).rejects.toThrow(
    `another proxy is writing to it (process ${first.child.pid}`,
  );
  first.child.kill('SIGKILL');
  await first.exited;

  const second = await proxyOf(primary, { journal, report, limits: { journalBytes: 1024 } });
  for (let n = 0; n < 40; n++) await second.query(`ROW a = ${n}`);
  await second.idle();
  const admin = clientOf(second.adminUrl);
  expect((await admin.ok('GET', '/state')).headline).toBe('3 mismatches in 3 query shapes');
  const onDemand = await admin.ok('GET', '/report.json');
  await second.close();
  const [rebuilt, specs] = [temporaryFolder(), temporaryFolder()];
  expect(await runCli(['report', journal, '--report', rebuilt])).toMatchObject({ code: 1, stderr: '' });
  for (const { summary, results } of [onDemand, reportIn(report), reportIn(rebuilt)]) {
    expect(summary).toMatchObject({ match: 40, mismatch: 3, skipped: 0 });
    expect(results.filter(({ verdict }: { verdict: string }) => verdict === 'mismatch')).toHaveLength(3);
  }
  expect((await runCli(['export', journal, '--out', specs])).stdout.match(/Wrote/g)).toHaveLength(3);
});

it('keeps an example of a rare mismatch under a flood of another, within bounds, and counts all', async () => {
  const journal = join(temporaryFolder(), 'j');
  const writer = await JournalWriter.open(journal, 200_000, (_, reason) => expect.fail(reason));
  writer.append(changed(MISMATCH, { shape: 'rare' }));
  for (let n = 0; n < 3000; n++) {
    const time = new Date(n * 60_000).toISOString();
    for (const line of [MATCH, MISMATCH]) writer.append(changed(line, { id: `${n}`, time, label: `${n}` }));
  }
  await writer.close();
  expect((await recordsIn(journal)).filter(({ shape }) => shape === 'rare')).toHaveLength(1);
  expect((await runOfJournals([journal], {})).summary).toMatchObject({ match: 3000, mismatch: 3001 });
  const firstDay = await runOfJournals([journal], { until: 86_400_000, onDamage: expect.fail });
  expect(firstDay.summary).toMatchObject({ match: 1440, mismatch: 1440 });
  const sizes = readdirSync(dirname(journal)).map((name) => statSync(join(dirname(journal), name)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2_300_000);
});

it.each([
  ['before the draft was whole', { 'j.5': `${MATCH}\n${MATCH}\n`, 'j.kept.next': MATCH, 'j.kept': MISMATCH }],
  ['before the draft was renamed', { 'j.kept.next': `${MISMATCH}\n${MATCH}\n${MATCH}`, 'j.kept': MISMATCH }],
  ['between two renames', { 'j.4': MISMATCH, 'j.2': MATCH, 'j.1': MATCH }],
])('counts each record once after a kill %s', async (_, files) => {
  const journal = join(temporaryFolder(files), 'j');
  expect((await runOfJournals([journal], {})).summary).toMatchObject({ match: 2, mismatch: 1 });
  const writer = await JournalWriter.open(journal, 100, (_, reason) => expect.fail(reason));
  for (let n = 0; n < 8; n++) writer.append(MATCH);
  await writer.close();
  expect((await runOfJournals([journal], {})).summary).toMatchObject({ match: 10, mismatch: 1 });
});

it('judges a lock from another machine by whether it is still being touched', async () => {
  const journal = join(temporaryFolder({ 'j.lock': '{"pid":1,"host":"elsewhere"}' }), 'j');
  const touch = (time: Date) => utimesSync(`${journal}.lock`, time, time);
  const beat = setInterval(() => touch(new Date()), 50);
  await expect(JournalWriter.open(journal, 100, () => {})).rejects.toThrow('(process 1 on elsewhere)');
  clearInterval(beat);
  touch(new Date(Date.now() - 60_000));
  await (await JournalWriter.open(journal, 100, () => {})).close();
  expect(readdirSync(dirname(journal))).toEqual(['j']);
});

it('reports on a stored journal of format version 1, or on a period of it', async () => {
  const report = (...flags: string[]) => runCli(['report', VERSION_1, ...flags]);
  const [whole, period, never, known, wrong] = await Promise.all([
    report(),
    report('--since', '2026-12-21T16:20:42.105Z', '--until', '2026-12-21T17:20:44.722+01:00'),
    report('--fail-on', 'never'),
    report('--until', '2026-12-21T16:20:44', '--fail-on', 'known'),
    report('--since', '2026-02-30'),
  ]);
  expect(whole.stdout).toContain('3 passed, 1 failed, 1 skipped');
  expect(period.stdout).toContain('2 passed, 0 failed, 1 skipped');
  expect([whole, period, never, known, wrong].map(({ code }) => code)).toEqual([1, 0, 0, 1, 2]);
});

it('passes over a line of 600 MB, and records with members of the wrong kind', async () => {
  const journal = join(temporaryFolder(), 'j');
  writeFileSync(journal, `\ufeff${MATCH}\n`);
  truncateSync(journal, 600 * 2 ** 20);
  const odd = [{ reason: 1 }, { time: 'noon' }, { request: { query: '', params: 1 } }, { differences: [{}] }];
  const deep = MISMATCH.replace('"query"', `"params":${'['.repeat(50_000)}${']'.repeat(50_000)},"query"`);
  appendFileSync(journal, ['', ...odd.map((it) => changed(MISMATCH, it)), 'null', '7', deep, MISMATCH].join('\n'));
  const damage: string[] = [];
  expect((await recordsIn(journal, (it) => damage.push(it))).map(({ verdict }) => verdict)).toEqual([
    'match',
    'mismatch',
  ]);
  expect(damage).toEqual(times(8, (n) => expect.stringContaining(`j:${n + 2}: not a journal record`)));
  expect(damage[0]).toContain('longer than 256 MB');
});
