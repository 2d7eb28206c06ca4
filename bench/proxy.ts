// What the proxy adds to a query, and its memory over 100,000 of them, with every query compared and journalled.
// Prints Markdown. Usage: npm run bench:proxy [-- engine], where `engine` stands in for the real node as the primary.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { logs } from './logs.ts';
import { median, startServer, timed, type Server } from './server.ts';

const ROUNDS = 10;
const TURNS = 20;
const PROXIED_A_TURN = 500;
const DIRECT_A_TURN = 100;
const WARM_UPS = 5000;

let sent = 0;

/** No two queries are the same, so that whatever the proxy keeps for each would show. */
async function ask(server: Server, count: number): Promise<number[]> {
  const millis: number[] = [];
  for (let i = 0; i < count; i++) {
    const query = `FROM logs | WHERE status != ${1000 + sent++} | STATS n = COUNT(*) BY method | SORT method`;
    millis.push(await timed(() => server.query(query)));
  }
  return millis;
}

const kind = process.argv[2] ?? 'node';
if (kind !== 'node' && kind !== 'engine') throw new Error(`the primary is node or engine, not "${kind}"`);
const folder = mkdtempSync(join(tmpdir(), 'esql-parity-bench-'));
const primary = await startServer(kind);
await primary.load('logs', logs(100));
await ask(primary, WARM_UPS);
const proxy = await startServer('proxy', '--primary', primary.url, '--journal', join(folder, 'j'), '--report', folder);

console.log('| Queries through the proxy | Direct (ms) | Proxied (ms) | Added (ms) | Resident memory (MB) |');
console.log('| ---: | ---: | ---: | ---: | ---: |');
const added: number[] = [];
for (let round = 1; round <= ROUNDS; round++) {
  const [direct, proxied]: number[][] = [[], []];
  // Taking turns spreads any drift of the machine over both.
  for (let turn = 0; turn < TURNS; turn++) {
    direct.push(...(await ask(primary, DIRECT_A_TURN)));
    proxied.push(...(await ask(proxy, PROXIED_A_TURN)));
  }
  added.push(median(proxied) - median(direct));
  const millis = [median(direct), median(proxied), added[round - 1]].map((value) => value.toFixed(2));
  const cells = [(round * proxied.length).toLocaleString('en'), ...millis, proxy.residentMegabytes().toFixed(0)];
  console.log(`| ${cells.join(' | ')} |`);
}
await proxy.stop();
await primary.stop();

const { summary } = JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8')) as { summary: object };
rmSync(folder, { recursive: true });
console.log(`\nAdded at the median: ${median(added).toFixed(2)} ms. Verdicts: ${JSON.stringify(summary)}`);
