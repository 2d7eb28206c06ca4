// The proxy's verdicts in front of a large data stream that is written to without pause. Prints Markdown.
// Usage: npm run bench:production [-- RUN...] [--primary URL --shadow URL]
// The runs are engine, cluster, altered and groups. The URLs are of nodes that an earlier run has filled.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { readJournal, type JournalRecord } from '../proxy/index.ts';
import { startAltering } from './altering.ts';
import { panelOf } from './dashboard.ts';
import { call, loadStream, startWriter } from './live-stream.ts';
import { startServer, type Server } from './server.ts';

const DOCUMENTS = 3_000_000;
const PAUSE_MILLISECONDS = 200;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { primary: { type: 'string' }, shadow: { type: 'string' }, queries: { type: 'string', default: '500' } },
});
const runs = positionals.length > 0 ? positionals : ['engine', 'cluster', 'altered', 'groups'];

/** Sends the traffic through a new proxy, prints what that cost, and gives the records. */
async function shadowed(
  name: string,
  options: string[],
  send: (proxy: Server) => Promise<void>,
): Promise<JournalRecord[]> {
  const folder = mkdtempSync(join(tmpdir(), 'esql-parity-bench-'));
  const journal = join(folder, 'journal.ndjson');
  const proxy = await startServer(
    'proxy',
    ...options,
    '--copy-limit',
    '32mb',
    '--journal',
    journal,
    '--label-header',
    'panel',
  );
  const [start, memory] = [Date.now(), [] as number[]];
  const watch = setInterval(() => memory.push(proxy.residentMegabytes()), 1000);
  await send(proxy);
  do await sleep(500);
  while ((await call<{ queued: number }>(proxy.adminUrl ?? '', 'GET', '/health')).queued > 0);
  clearInterval(watch);
  const metrics = await (await fetch(`${proxy.adminUrl}/metrics`)).text();
  const own = (what: string): number =>
    Number(new RegExp(`^esql_parity_own_${what}_total (.*)`, 'm').exec(metrics)?.[1]);
  await proxy.stop();

  const records: JournalRecord[] = [];
  for await (const record of readJournal(journal)) if (record.label !== undefined) records.push(record);
  const counts = new Map<string, number>();
  for (const { verdict, basis, reason } of records) {
    const key = `${verdict} | ${basis ?? reason}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  console.log(`\n## ${name}\n\n| Verdict | Basis or reason | Queries |\n|---|---|--:|`);
  for (const [key, count] of [...counts].sort(([, a], [, b]) => b - a)) console.log(`| ${key} | ${count} |`);
  const fifths = [0, 1, 2, 3, 4].map((at) => memory.slice((at * memory.length) / 5, ((at + 1) * memory.length) / 5));
  console.log(
    `\nMost resident memory in each fifth of ${Math.round((Date.now() - start) / 1000)} s: ${fifths.map((part) => Math.max(0, ...part).toFixed(0)).join(', ')} MB.`,
  );
  console.log(
    `The proxy's own requests: ${own('requests')}, for ${(own('bytes') / 2 ** 20).toFixed(0)} MB and ${own('seconds').toFixed(0)} s.`,
  );
  rmSync(folder, { recursive: true });
  return records;
}

async function ask(
  { url }: Server,
  path: string,
  panel: number,
  body?: object,
): Promise<{ id?: string; is_running?: boolean }> {
  const headers = { 'content-type': 'application/json', panel: String(panel) };
  const response = await fetch(url + path, { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as object;
}

async function dashboard(proxy: Server, count: number, wait = '1ms'): Promise<void> {
  for (let n = 0; n < count; n++) {
    const { shape, isAsync, body } = panelOf(n);
    if (!isAsync) await ask(proxy, '/_query', shape, body);
    else {
      const { id, is_running } = await ask(proxy, '/_query/async', shape, {
        ...body,
        wait_for_completion_timeout: wait,
      });
      if (is_running) await ask(proxy, `/_query/async/${id}?wait_for_completion_timeout=5m`, shape);
    }
    await sleep(PAUSE_MILLISECONDS);
  }
}

function expectShare(what: string, count: number, total: number, least: number): void {
  console.log(`${what}: ${count} of ${total}.`);
  if (count < total * least) process.exitCode = 1;
}

async function onStream(): Promise<void> {
  const started: Server[] = [];
  while (!flags.primary && started.length < (runs.includes('cluster') ? 2 : 1)) started.push(await startServer('node'));
  const urls = [flags.primary, flags.shadow, ...started.map(({ url }) => url)].filter((url) => url !== undefined);
  if (started.length > 0) await loadStream(urls, DOCUMENTS);
  const stopWriter = await startWriter(urls);
  for (const [name, shadow] of Object.entries({ engine: 'engine', cluster: urls[1] })) {
    if (!runs.includes(name)) continue;
    const count = Number(flags.queries);
    const records = await shadowed(`Shadow: ${name}`, ['--primary', urls[0], '--shadow', shadow], (it) =>
      dashboard(it, count),
    );
    const having = (...verdicts: string[]): number =>
      records.filter(({ verdict }) => verdicts.includes(verdict)).length;
    expectShare('Match or known', having('match', 'known'), count, 0.95);
    expectShare('No mismatch', count - having('mismatch'), count, 1);
  }
  if (runs.includes('altered')) {
    const primary = await startAltering(urls[0], (body) => body.includes('FROM'));
    const records = await shadowed('A primary that alters its answers', ['--primary', primary.url], (it) =>
      dashboard(it, 60, '5m'),
    );
    const shapes = (some: JournalRecord[]): number => new Set(some.map(({ shape }) => shape)).size;
    expectShare('Shapes caught', shapes(records.filter(({ verdict }) => verdict === 'mismatch')), shapes(records), 0.9);
    await primary.stop();
  }
  console.log(`\nWrites a second: ${(await stopWriter()).toFixed(0)}.`);
  for (const node of started) await node.stop();
}

/** 8.16.0 loses the groups beyond 65,536. The writer appends, updates and deletes all over the index. */
async function onGroups(): Promise<void> {
  const node = await startServer('node', '8.16.0');
  const size = 400_000;
  const indexing = (n: number): string => `{"index":{"_id":"${n}"}}\n{"a":"k${n >> 1}","b":"v${n % 3}"}\n`;
  const bulk = (count: number, line: (at: number) => string): string =>
    Array.from({ length: count }, (_, at) => line(at)).join('');
  await node.send('PUT', '/wide', '{"mappings":{"properties":{"a":{"type":"keyword"},"b":{"type":"keyword"}}}}');
  for (let first = 0; first < size; first += 20_000)
    await node.send(
      'POST',
      '/wide/_bulk',
      bulk(20_000, (at) => indexing(first + at)),
    );
  await node.send('POST', '/wide/_refresh');
  let isDone = false;
  const writing = (async (): Promise<void> => {
    const any = (): number => Math.floor(Math.random() * size);
    for (let next = size; !isDone; await sleep(100)) {
      const changes = bulk(3, () => `${indexing(any())}{"delete":{"_id":"${any()}"}}\n`);
      await node.send('POST', '/wide/_bulk', bulk(14, () => indexing(next++)) + changes);
    }
  })();
  const query = 'FROM wide | STATS c = COUNT(*) BY a, b | STATS c = COUNT(*) BY a | STATS COUNT(*)';
  const [record] = await shadowed(
    '8.16.0',
    ['--primary', node.url],
    async (it) => void (await ask(it, '/_query', 0, { query })),
  );
  console.log(`On ${record.documents} documents: ${record.differences[0]?.message}`);
  expectShare('Reported', Number(record.differences[0]?.message.includes('65536') ?? false), 1, 1);
  isDone = true;
  await writing;
  await node.stop();
}

if (runs.some((run) => run !== 'groups')) await onStream();
if (runs.includes('groups')) await onGroups();
