import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Engine } from '../../engine/index.ts';
import { runCli, spawnCli, temporaryFolder } from '../../test-support/index.ts';

/** An engine behind HTTP, which reads each request through `misread`. */
async function serve(engine: Engine, misread = (body: string) => body) {
  const server = createServer(async (request, response) => {
    const body = misread(String(await buffer(request))) || undefined;
    const answer = await engine.request({ method: request.method, path: request.url, headers: request.headers, body });
    response.writeHead(answer.status, answer.headers).end(answer.body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const swapsMinAndMax = (body: string) => body.replace(/= MAX\(/g, '= MIN(');

it(
  'reports a finding so that it can be repeated, run as a spec, sent with curl and accepted',
  { timeout: 120_000 },
  async () => {
    const cwd = temporaryFolder();
    const url = await serve(new Engine(), swapsMinAndMax);
    const flags = ['fuzz', '--primary', 'engine', '--shadow', url, '--seed', '7', '--queries', '200'];
    const found = await runCli([...flags, '--report', 'out'], { cwd });
    expect(found.code).toBe(1);
    expect(found.stdout).toMatch(/Seed 7: 200 queries in .* were valid.*\n\d+ passed, \d+ failed, \d+ skipped\n$/);

    const { summary, results } = JSON.parse(readFileSync(join(cwd, 'out', 'report.json'), 'utf8'));
    const finding = results.find(({ name }) => name === 'MAX, STATS: other rows');
    const folder = join(cwd, 'out', 'findings', finding.id);
    expect(summary.match).toBeGreaterThan(150);
    expect(readdirSync(folder).sort()).toEqual(['datasets.json', 'finding.csv-spec', 'report.md', 'reproduce.sh']);
    expect(finding.data).toMatch(/^fuzz-7-.*"properties".*\n\{"_id"/);
    expect(finding.moreCommands[0].join(' ')).toContain(`run out/findings/${finding.id} --target`);
    expect(readFileSync(join(cwd, 'out', 'report.html'), 'utf8')).toContain(`href=\\"findings/${finding.id}/`);
    expect((await runCli(['run', folder])).stdout).toMatch(/1 passed, 0 failed/);
    expect((await runCli(['run', folder, '--target', await serve(new Engine(), swapsMinAndMax)])).code).toBe(1);

    const [, script] = /```sh\n(.*?)\n```/s.exec(readFileSync(join(folder, 'report.md'), 'utf8'));
    const env = { PATH: process.env.PATH, ES: await serve(new Engine()) };
    const { stdout } = await promisify(execFile)('sh', ['-ec', `${script}\n${script}`], { env });
    expect(stdout).toMatch(/("errors":false.*"values".*){2}/s);
    expect(stdout).not.toContain('"error"');

    const again = [...finding.reproduce.slice(1), '--baseline', 'baseline.json'];
    expect((await runCli([...again, '--update-baseline'], { cwd })).code).toBe(0);
    expect(readFileSync(join(cwd, 'baseline.json'), 'utf8')).toContain(finding.id);
    expect((await runCli(again, { cwd })).stdout).toContain('accepts 1 result');
  },
);

it("shrinks a query of the user's own to a report, and leaves no copy behind", { timeout: 60_000 }, async () => {
  const cwd = temporaryFolder({ 'sales.csv': 'town,n,note\na,1,x\na,5,y\nb,3,z\nb,4,z\n' });
  const engine = new Engine();
  const query = 'FROM sales | EVAL t = TO_UPPER(town) | STATS m = MAX(n), c = COUNT(*) BY t | SORT t';
  const flags = ['--primary', 'engine', '--shadow', await serve(engine, swapsMinAndMax), '--data', 'sales.csv'];
  expect((await runCli(['diff', '--query', query, ...flags, '--shrink', '--report', 'out'], { cwd })).code).toBe(1);
  const [id] = readdirSync(join(cwd, 'out', 'findings'));
  const report = readFileSync(join(cwd, 'out', 'findings', id, 'report.md'), 'utf8');
  expect(report).toMatch(
    /^# ES\|QL: a query with STATS and MAX gives .*\n\n```esql\nFROM "?esql-repro-sales"? \| STATS m = MAX\(n\)\n/,
  );
  expect(report).toMatch(/## Expected.*## Actual/s);
  expect(report.match(/\{"index":/g)).toHaveLength(2);
  expect(report).not.toContain('"note"');
  expect(engine.catalog.resolve(['*'], 0n).indices.map(({ name }) => name)).toEqual(['sales']);
});

it('removes its indices and reports after Ctrl-C', { timeout: 60_000 }, async () => {
  const engine = new Engine({ dialect: '9' });
  const queries: string[] = [];
  const url = await serve(engine, (body) => (queries.push(body), body));
  const child = spawnCli(['fuzz', '--primary', url, '--seed', '7', '--time', '10m']);
  const output = text(child.stdout);
  // That the shadow has FORK too shows that it follows the primary's dialect.
  await vi.waitUntil(() => queries.some((query) => /FROM fuzz.*FORK/.test(query)), { timeout: 50_000 });
  child.kill('SIGINT');
  await once(child, 'close');
  expect(await output).toMatch(/\d+ passed/);
  expect(engine.catalog.resolve(['*'], 0n).indices).toEqual([]);
});

it.each([
  [['--shard', '1/2'], '--shard needs --seed'],
  [['--queries', '0'], 'Expected a whole number of at least 1'],
  [['--journal', 'none.ndjson'], 'none.ndjson: there is no such file'],
])('cannot run with %s', async (flags, message) => {
  expect(await runCli(['fuzz', '--primary', 'engine', ...flags])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
