import { rootCertificates } from 'node:tls';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Engine } from '../../engine/index.ts';
import { urlTarget } from '../../targets/index.ts';
import { describeWithRealNode } from '../../test-support/index.ts';
import { call } from './call.ts';
import type { Dataset } from './dataset.ts';
import { loadIndex } from './load-index.ts';

const trusted = vi.hoisted(() => [] as unknown[]);
vi.mock('@elastic/elasticsearch', async (original) => {
  const module = await original<typeof import('@elastic/elasticsearch')>();
  class Client extends module.Client {
    constructor(options: ConstructorParameters<typeof module.Client>[0]) {
      super(options);
      trusted.push(options.tls?.ca);
    }
  }
  return { ...module, Client };
});

const dataset = (name: string): Dataset => ({
  name,
  aliases: [],
  definition: () => ({}),
  documents: () => [[{ source: '{"n":1}' }]],
});

it("sends a bulk again that was refused as a whole, and trusts the system's authorities beside a private one", async () => {
  const engine = new Engine();
  let bulks = 0;
  const server = createServer(async (request, response) => {
    const { method = 'GET', url: path = '/' } = request;
    const [body, headers] = [await text(request), { 'content-type': 'application/json' }];
    const busy = {
      status: 429,
      body: '{"error":{"type":"es_rejected_execution_exception","reason":"busy"},"status":429}',
    };
    const answer =
      path.includes('_bulk') && bulks++ === 0 ? busy : await engine.request({ method, path, headers, body });
    response.writeHead(answer.status, { ...headers, 'x-elastic-product': 'Elasticsearch' }).end(answer.body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const target = await urlTarget({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, ca: 'private' });
  onTestFinished(() => target.close().then(() => void server.close()));
  await loadIndex(target, dataset('notes'));
  expect([bulks, engine.query('FROM notes').rows]).toEqual([2, [[1n]]]);
  expect(trusted).toEqual([[...rootCertificates, 'private']]);
});

describeWithRealNode('a data set', (node) => {
  it('is loaded under a name that a template keeps for data streams', async () => {
    const template = { index_patterns: ['loaded-*-*'], priority: 100, data_stream: {} };
    await call(node(), 'PUT', '/_index_template/loaded', template);
    await loadIndex(node(), dataset('loaded-2024-01'));
    expect(await node().query({ query: 'FROM loaded-2024-01' })).toMatchObject({ rows: [[1n]] });
    expect(JSON.stringify(await call(node(), 'GET', '/_index_template'))).not.toContain('loaded-2024-01');
  });
});
