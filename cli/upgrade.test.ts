import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../targets/index.ts';
import { runCli, temporaryFolder } from '../test-support/index.ts';

async function reportOf(files, words) {
  const cwd = temporaryFolder(files);
  const { stdout } = await runCli([...words.split(' '), '--report', 'out'], { cwd });
  return { stdout, ...JSON.parse(readFileSync(join(cwd, 'out', 'report.json'), 'utf8')) };
}

/** A cluster that gives each query the same number. */
async function cluster(number, value) {
  const server = createServer(async (request, response) => {
    await text(request);
    response.end(JSON.stringify({ version: { number }, columns: [{ name: 'a', type: 'integer' }], values: [[value]] }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

it.each(['diff', 'replay'])('%s forecasts an upgrade between two dialects', async (command) => {
  const files = { 'q.esql': '// Ids\nFROM t [METADATA _id] | KEEP n;\nFROM t', 't.ndjson': '{"n":1}' };
  const { stdout, causes } = await reportOf(
    files,
    `${command} q.esql --data t.ndjson --primary engine:8.19 --shadow engine:9.5`,
  );
  expect(stdout).toMatch(/In q.esql:2 Ids[^]*This is a forecast[^]*Upgrade from 8.19.21 to 9.5.0\? Not yet/);
  expect(causes).toMatchObject([{ direction: 'worked, now fails', count: 1 }]);
});

it('does not approve an upgrade on queries that found no data', async () => {
  const { answer, unjudged } = await reportOf(
    { 'q.esql': 'FROM t' },
    'diff q.esql --primary engine:8.19 --shadow engine:9.5',
  );
  expect([answer, unjudged[0].reason]).toEqual([
    expect.stringContaining('cannot tell'),
    expect.stringContaining('no such index'),
  ]);
});

it('says which of two clusters the engine agrees with, and times them', async () => {
  const sides = `--primary ${await cluster('8.16.0', 2)} --shadow ${await cluster('8.19.21', 3)}`;
  const { causes, speed } = await reportOf(
    { 'q.esql': 'ROW a = ABS(2) | LIMIT 1; ROW a = ABS(3) | LIMIT 1' },
    `diff q.esql ${sides} --repeat 3`,
  );
  expect(causes).toMatchObject([
    { direction: 'answers differently, in silence', engineAgreesWith: 'primary' },
    { direction: 'failed or was wrong, now right', engineAgreesWith: 'shadow' },
  ]);
  expect(speed).toMatchObject([{ shape: 'ROW a = ABS(?) | LIMIT ?', samples: 6 }]);
});

it('flags the slow shape of a journal', async () => {
  const [line] = readFileSync(packagePath('proxy', 'journal', 'fixtures', 'version-1.ndjson'), 'utf8').split('\n');
  const records = Array.from({ length: 60 }, (_, n) => {
    const query = n % 2 ? 'ROW slow = ?' : 'ROW even = ?';
    const [primary, shadow] = [10, n % 2 ? 30 : 10].map((milliseconds) => ({
      name: 'http://a',
      version: '8.19.21',
      milliseconds,
    }));
    return JSON.stringify({ ...JSON.parse(line), id: `a${n % 2}`, request: { query }, shape: query, primary, shadow });
  });
  const { causes } = await reportOf({ 'j.ndjson': records.join('\n') }, 'report j.ndjson');
  expect(causes).toMatchObject([
    { direction: 'slower', title: expect.stringMatching(/^3.0 times.*slow = /), count: 1, requests: 30 },
  ]);
});
