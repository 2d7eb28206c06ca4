// The engine and a real node, side by side in one run. Prints Markdown. Usage: npm run bench [-- SECTION...]
import { isDeepStrictEqual } from 'node:util';
import { HOST_LOOKUP, logs, QUERIES } from './logs.ts';
import { median, startServer, timed, type Server } from './server.ts';

const NAMES = Object.keys(QUERIES);

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function printTable(
  title: string,
  header: readonly string[],
  rows: readonly (readonly [string, number, number])[],
  ratio = (a: number, b: number): number => b / a,
): void {
  const figure = (value: number): string => Number(value.toPrecision(value >= 1000 ? 4 : 3)).toLocaleString('en');
  const lines = rows.map(([name, a, b]) => [name, figure(a), figure(b), ratio(a, b).toFixed(2)]);
  console.log(`\n### ${title}\n`);
  for (const cells of [header, ['---', '---:', '---:', '---:'], ...lines]) console.log(`| ${cells.join(' | ')} |`);
}

interface Timing {
  readonly millis: number[];
  readonly answers: unknown[];
}

/** All queries are warmed up before any is timed, as on a server that sees mixed traffic. */
async function timeQueries(server: Server, index: string, warmUps: number, runs: number): Promise<Timing> {
  const queries = Object.values(QUERIES).map((rest) => `FROM ${index} | ${rest}`);
  const answers: unknown[] = [];
  for (const query of queries) answers.push((JSON.parse(await server.query(query)) as { values: unknown }).values);
  const samples = queries.map((): number[] => []);
  for (let round = 0; round < warmUps + runs; round++) {
    for (const [i, query] of queries.entries()) samples[i].push(await timed(() => server.query(query)));
  }
  return { answers, millis: samples.map((all) => median(all.slice(warmUps))) };
}

function printQueries(title: string, engine: Timing, node: Timing): void {
  const differing = NAMES.filter((_, i) => !isDeepStrictEqual(engine.answers[i], node.answers[i]));
  if (differing.length > 0) throw new Error(`the answers differ for: ${differing.join(', ')}`);
  printTable(
    title,
    ['Query', 'Engine (ms)', 'Elasticsearch (ms)', 'Ratio'],
    [
      ...NAMES.map((name, i) => [name, engine.millis[i], node.millis[i]] as const),
      ['**geometric mean**', geometricMean(engine.millis), geometricMean(node.millis)],
    ],
  );
}

interface Measures {
  readonly startMillis: number;
  readonly small: Timing;
  readonly loadMillis: number;
  readonly large: Timing;
  readonly megabytes: number;
}

/** One server runs at a time, so that neither takes processor time from the other. */
async function measure(kind: 'engine' | 'node', rows: number): Promise<Measures> {
  const server = await startServer(kind);
  try {
    await server.load('hosts', HOST_LOOKUP);
    await server.load('small', logs(100));
    const small = await timeQueries(server, 'small', 200, 51);
    const loadMillis = await server.load('large', logs(rows));
    // Merging is left out of the node's loading time, and done before its queries are timed.
    if (kind === 'node') await server.send('POST', '/large/_forcemerge');
    const large = await timeQueries(server, 'large', 5, 9);
    return { startMillis: server.startMillis, small, loadMillis, large, megabytes: server.residentMegabytes() };
  } finally {
    await server.stop();
  }
}

async function againstNode(): Promise<void> {
  // The first start of the node may download it.
  await (await startServer('node')).stop();
  const [engine, node] = [await measure('engine', 1_000_000), await measure('node', 1_000_000)];
  printTable(
    'Start, load and memory',
    ['Measure', 'Engine', 'Elasticsearch', 'Ratio'],
    [
      ['process start to first answer (ms)', engine.startMillis, node.startMillis],
      ['loading a million rows (s)', engine.loadMillis / 1000, node.loadMillis / 1000],
      ['resident memory afterwards (MB)', engine.megabytes, node.megabytes],
    ],
  );
  printQueries('Queries over 100 rows', engine.small, node.small);
  printQueries('Queries over a million rows', engine.large, node.large);
}

async function growth(): Promise<void> {
  const [few, many] = [await measure('engine', 300_000), await measure('engine', 3_000_000)];
  printTable(
    'The engine with ten times the rows',
    ['Measure', '300,000 rows', '3 million rows', 'Growth'],
    [
      ['loading (s)', few.loadMillis / 1000, many.loadMillis / 1000],
      ['resident memory (MB)', few.megabytes, many.megabytes],
      ...NAMES.map((name, i) => [`${name} (ms)`, few.large.millis[i], many.large.millis[i]] as const),
      ['**queries, geometric mean (ms)**', geometricMean(few.large.millis), geometricMean(many.large.millis)],
    ],
  );
}

const SECTIONS = new Map([
  ['node', againstNode],
  ['growth', growth],
]);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : SECTIONS.keys()) {
  const section = SECTIONS.get(name);
  if (!section) throw new Error(`there is no section "${name}"; there are ${[...SECTIONS.keys()].join(' and ')}`);
  await section();
}
