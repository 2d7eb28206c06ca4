import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCli, temporaryFolder } from '../../test-support/index.ts';
import type { ProxySettings } from '../options.ts';
import { clientOf, ndjson, times } from '../test-support/client.ts';
import { proxyOf } from '../test-support/proxy.ts';
import { altering, serveEngine } from '../test-support/servers.ts';

const FAULTY = 'FROM notes* | STATS faulty = COUNT(*), top = MAX(n)';

/** A proxy in front of a primary that miscounts in any column named `faulty`. */
async function faultyProxy(settings?: Partial<ProxySettings>) {
  const sound = await serveEngine();
  const { url: faulty } = await altering(
    sound,
    ({ json }) => void (json.columns?.[0].name === 'faulty' && json.values[0][0]++),
  );
  const proxy = await proxyOf(faulty, settings);
  await proxy.load('notes', [{ n: 1 }, { n: 2 }]);
  return { ...proxy, sound, faulty };
}

async function lastLine(...args: string[]) {
  const { code, stdout } = await runCli(args);
  return [code, stdout.trimEnd().split('\n').at(-1)];
}

describe('replay', () => {
  it('runs each distinct request once, on any pair of targets', async () => {
    const proxy = await faultyProxy();
    for (const query of [FAULTY, FAULTY, 'FROM notes']) await proxy.query(query);
    await proxy.call('POST', '/_query', '{"query":"ROW a = ?, b = ?","params":[1.0,9007199254740993]}');
    await proxy.idle();
    const replay = (...args: string[]) => lastLine('replay', proxy.journal, ...args);
    const [failed, passed] = [
      [1, '2 passed, 1 failed, 0 skipped'],
      [0, '3 passed, 0 failed, 0 skipped'],
    ];
    expect(await replay('--primary', proxy.faulty)).toEqual(failed);
    expect(await replay('--primary', 'engine', '--shadow', proxy.faulty)).toEqual(failed);
    expect(await replay('--primary', proxy.sound, '--shadow', proxy.faulty)).toEqual(failed);
    const report = temporaryFolder();
    expect(await replay('--primary', 'engine', '--report', report)).toEqual(passed);
    expect(readFileSync(join(report, 'report.json'), 'utf8')).toMatch(/1\.0,\s*9007199254740993/);
  });

  it('asks as of the time of the record, and says when both sides had no rows', async () => {
    const time = '2020-03-01T12:00:00.000Z';
    const requests = [
      { query: 'FROM e | WHERE at > NOW() - 15 minutes | STATS COUNT(*) BY now() | KEEP `COUNT(*)`, `now()`' },
      { query: 'FROM e | WHERE KQL("at > now-15m and at < now") | STATS COUNT(*)' },
      { query: 'FROM e | WHERE QSTR("at:[now-15m TO now]")' },
      { query: 'FROM e', filter: { range: { at: { gte: 'now-15m', lte: 'now' } } } },
      { query: 'FROM e | WHERE at > NOW()' },
      { query: 'FROM e | WHERE at > NOW() | STATS COUNT(*), MAX(at)' },
    ];
    const sides = { primary: { name: 'a' }, shadow: { name: 'b' } };
    const lines = requests.map((request, id) => ({
      formatVersion: 1,
      id: `${id}`,
      time,
      verdict: 'match',
      differences: [],
      request,
      ...sides,
    }));
    const folder = temporaryFolder({ j: ndjson(lines), 'e.ndjson': ndjson([{ at: '2020-03-01T11:55:00Z' }]) });
    const { stdout } = await runCli(['replay', 'j', '--primary', 'engine', '--data', 'e.ndjson', '--report', '.'], {
      cwd: folder,
    });
    expect(stdout).toMatch(/In 2 matches, both sides had no rows[^]*\n6 passed/);
    const { results } = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'));
    expect(results.map(({ reason }: { reason?: string }) => reason !== undefined)).toEqual([
      false,
      false,
      false,
      false,
      true,
      true,
    ]);
    expect(results[0].features.types).toContain('date');
  });

  it('does not take two sides without the data for a match', async () => {
    const proxy = await faultyProxy();
    await proxy.verdict('FROM notes');
    expect(await lastLine('replay', proxy.journal, '--primary', 'engine')).toEqual([
      2,
      '0 passed, 0 failed, 1 skipped',
    ]);
    const data = temporaryFolder({ 'notes.ndjson': '{"n":1}\n' });
    expect(await lastLine('replay', proxy.journal, '--primary', 'engine', '--data', data)).toEqual([
      0,
      '1 passed, 0 failed, 0 skipped',
    ]);
  });
});

describe('export', () => {
  it('writes each mismatch as a test on the data as it was then', async () => {
    const proxy = await faultyProxy();
    await proxy.verdict(FAULTY);
    await proxy.load(
      'notes_more',
      times(1000, (n) => ({ n })),
    );
    await proxy.verdict(`${FAULTY} | LIMIT 5`);
    await clientOf(proxy.sound).ok('DELETE', '/notes,notes_more');

    const [asPrimary, asShadow] = [temporaryFolder(), temporaryFolder()];
    await runCli(['export', proxy.journal, '--out', asPrimary]);
    await runCli(['export', proxy.journal, '--out', asShadow, '--expect', 'shadow']);
    expect(await lastLine('run', asPrimary)).toEqual([1, '0 passed, 2 failed, 0 skipped']);
    expect(await lastLine('run', asShadow)).toEqual([0, '2 passed, 0 failed, 0 skipped']);

    const [first, second] = await proxy.records();
    rmSync(`${proxy.journal}.data`, { recursive: true });
    const out = temporaryFolder();
    const { code, stderr } = await runCli(['export', proxy.journal, '--out', out]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(`${second.id} cannot be exported: .*notes_more.* gone`)]);
    expect(readdirSync(out).sort()).toEqual([`${first.id}.csv-spec`, 'data', 'datasets.json'].sort());
  });

  it('says why it cannot', async () => {
    const proxy = await faultyProxy({ redact: true });
    await proxy.verdict(FAULTY);
    const errorOf = async (...args: string[]) => (await runCli(['export', ...args, '--out', temporaryFolder()])).stderr;
    expect(await errorOf(proxy.journal)).toContain('the journal was written with --redact');
    expect(await errorOf(proxy.journal, '--id', 'abc')).toContain('has no record with the id abc');
    expect(await errorOf('absent.ndjson')).toContain('absent.ndjson: there is no such file');
  });
});
