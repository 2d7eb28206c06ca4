import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { Engine } from '../../engine/index.ts';
import { runCli, temporaryFolder } from '../../test-support/index.ts';

/** Loads the written files as the requests that they are. */
async function engineWith(folder: string) {
  const engine = new Engine();
  const send = (method: string, path: string, file?: string) =>
    engine.request({ method, path, body: file && readFileSync(join(folder, file), 'utf8') });
  const entries = Object.entries<Record<string, string>>(
    JSON.parse(readFileSync(join(folder, 'datasets.json'), 'utf8')),
  );
  for (const [name, { mapping, data, enrichPolicy }] of entries) {
    if (enrichPolicy) {
      await send('PUT', `/_enrich/policy/${name}`, enrichPolicy);
      await send('POST', `/_enrich/policy/${name}/_execute`);
    } else if ((await send('PUT', `/${name}`, mapping)).status === 200) await send('POST', '/_bulk?refresh=true', data);
  }
  return engine;
}

it('runs the suite on a server that has only GET / and POST /_query', { timeout: 120_000 }, async () => {
  const cwd = temporaryFolder();
  expect((await runCli(['data', '--out', 'data'], { cwd })).code).toBe(0);
  const engine = await engineWith(join(cwd, 'data'));
  const methodsOfOthers = new Set<string>();
  const server = createServer(async (request, response) => {
    const { method, url: path } = request;
    if (path === '/') return void response.end('{"version":{"number":"8.19.21"}}');
    if (path !== '/_query') {
      methodsOfOthers.add(method);
      return void response.writeHead(404).end();
    }
    const answer = await engine.request({ method, path, headers: request.headers, body: await buffer(request) });
    response.writeHead(answer.status, answer.headers).end(answer.body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());

  const target = `http://127.0.0.1:${server.address().port}`;
  const { stdout } = await runCli(['run', '--target', target, '--no-load', '--shard', '1/8'], { cwd });
  expect(stdout).toMatch(/\d{3,} passed, 0 failed/);
  expect([...methodsOfOthers]).toEqual(['GET']);
});

it('refuses a suite in which one name stands for two data sets', async () => {
  const folderOf = (name: string, n: number) => ({
    [`${name}/datasets.json`]: JSON.stringify({ t: { documents: [{ n }] } }),
    [`${name}/q.esql`]: 'FROM t',
  });
  const cwd = temporaryFolder({ ...folderOf('a', 1), ...folderOf('b', 2) });
  expect((await runCli(['data', 'a', 'b', '--out', 'out'], { cwd })).stderr).toMatch(
    /index t differs between a.* and b/,
  );
});
