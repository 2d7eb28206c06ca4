// Whether the proxy's result lasts: 20,000 queries, 10 planted mismatches, a small journal and five kills.
// Usage: npm run bench:lasting. It exits with 1 if a mismatch is lost, or more than what was queued at the kills.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Report } from '../reports/index.ts';
import { packagePath } from '../targets/index.ts';
import { startAltering } from './altering.ts';
import { startServer, type Server } from './server.ts';

const QUERIES = 20_000;
const KILLS_AFTER = [3000, 6500, 9700, 13_100, 17_300];
const isPlanted = (n: number): boolean => n % 2000 === 100;

const folder = mkdtempSync(join(tmpdir(), 'esql-parity-bench-'));
const journal = join(folder, 'journal.ndjson');
const engine = await startServer('engine');
const primary = await startAltering(engine.url, (query) => query.includes('planted'));
const start = (): Promise<Server> =>
  startServer('proxy', '--primary', primary.url, '--journal', journal, '--journal-size', '64kb', '--report', folder);
const admin = async <T>(path: string): Promise<T> => (await fetch(proxy.adminUrl + path)).json() as Promise<T>;
const total = (summary: Report['summary']): number => Object.values(summary).reduce((sum, count) => sum + count);

let proxy = await start();
// Each start asks one query of its own.
let [sent, queuedAtKills] = [1, 0];
for (let n = 0; n < QUERIES; n++, sent++) {
  await proxy.query(isPlanted(n) ? `ROW planted = ${n}` : `ROW a = ${n}`);
  while (n % 200 === 0 && (await admin<{ queued: number }>('/health')).queued > 200) await sleep(20);
  if (!KILLS_AFTER.includes(n)) continue;
  await Promise.all(Array.from({ length: 50 }, () => proxy.query(`ROW burst = ${sent++}`)));
  queuedAtKills += (await admin<{ queued: number }>('/health')).queued;
  await proxy.stop('SIGKILL');
  proxy = await start();
  sent++;
}
await proxy.stop();
await primary.stop();
await engine.stop();

const rebuilt = join(folder, 'rebuilt');
const command = [packagePath('dist', 'cli', 'main.js'), 'report', journal, '--report', rebuilt, '--fail-on', 'never'];
execFileSync(process.execPath, command);
console.log(`Sent: ${sent}. Queued at the kills: ${queuedAtKills}.`);
for (const [name, path] of Object.entries({ "The proxy's report": folder, 'report JOURNAL': rebuilt })) {
  const { summary, results } = JSON.parse(readFileSync(join(path, 'report.json'), 'utf8')) as Report;
  const listed = results.filter(({ verdict }) => verdict === 'mismatch').length;
  const lacking = sent - total(summary);
  console.log(`${name}: lacks ${lacking}, counts ${summary.mismatch} mismatches, and lists ${listed}.`);
  if (listed !== 10 || summary.mismatch !== 10 || lacking < 0 || lacking > queuedAtKills) process.exitCode = 1;
}
rmSync(folder, { recursive: true });
