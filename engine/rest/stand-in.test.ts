import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { spawnCli, temporaryFolder } from '../../test-support/index.ts';
import { bodyText, Engine } from '../index.ts';

async function send(engine, call, body?) {
  const [method, path] = call.split(' ');
  const response = await engine.request({ method, path, body: JSON.stringify(body) });
  return { ...JSON.parse(bodyText(response.body)), status: response.status };
}
const count = async (engine) => (await send(engine, 'GET /i/_count')).count;
const loaded = (options?) =>
  new Engine(options).load(
    'i',
    [1, 2, 3].map((n) => ({ _id: n, n })),
  );
const ALL = { query: { match_all: {} } };

it('deletes by query, up to max_docs', async () => {
  const engine = loaded();
  expect(await send(engine, 'POST /i/_delete_by_query', {})).toMatchObject({ status: 400 });
  expect(await send(engine, 'POST /i/_delete_by_query?q=n:2')).toMatchObject({
    total: 1,
    deleted: 1,
    batches: 1,
    failures: [],
  });
  expect(await send(engine, 'POST /i/_delete_by_query?max_docs=1', ALL)).toMatchObject({ deleted: 1 });
  expect(await count(engine)).toBe(1);
});

it('hides a write until a refresh when strict, which is a conflict for a delete by query', async () => {
  const engine = loaded({ strictRefresh: true }).fork();
  await send(engine, 'PUT /i/_doc/4', { n: 4 });
  await send(engine, 'PUT /i/_doc/1', { n: 5 });
  expect([await count(engine), (await send(engine, 'GET /i/_doc/4')).found]).toEqual([3, true]);
  expect(await send(engine.fork(), 'POST /i/_delete_by_query', ALL)).toMatchObject({
    status: 409,
    failures: [{ id: '1' }],
  });
  expect(await send(engine, 'POST /i/_delete_by_query?conflicts=proceed&refresh', ALL)).toMatchObject({
    status: 200,
    deleted: 2,
    version_conflicts: 1,
  });
  expect(engine.query('FROM i | SORT n').rows).toEqual([[4n], [5n]]);
});

it('resets again and again', async () => {
  const engine = loaded();
  for (const call of ['PUT /i/_doc/9', 'DELETE /i', 'PUT /i/_doc/9']) {
    await send(engine, call, {});
    await send(engine, 'PUT /_ilm/policy/p', { policy: { phases: {} } });
    expect(await count(engine.reset())).toBe(3);
    expect(await send(engine, 'GET /_ilm/policy/p')).toMatchObject({ status: 404 });
  }
  for (const call of ['PUT /i/_doc/8', 'PUT /_engine/checkpoint', 'PUT /i/_doc/9', 'DELETE /_engine/changes'])
    await send(engine, call, {});
  expect(await count(engine)).toBe(4);
});

it('takes the time from its clock everywhere', async () => {
  const engine = new Engine({ now: '2001-02-03T04:05' }).load('i', [{ at: '2001-02-03' }]);
  expect((await send(engine, 'POST /_query', { query: 'ROW t = NOW()' })).values).toEqual([
    ['2001-02-03T04:05:00.000Z'],
  ]);
  expect(await send(engine, 'POST /i/_count', { query: { range: { at: { gte: 'now/d' } } } })).toMatchObject({
    count: 1,
  });
  expect(await send(engine, `POST /${encodeURIComponent('<d-{now/d}>')}/_doc`, {})).toMatchObject({
    _index: 'd-2001.02.03',
  });
  expect(() => engine.setNow('soon')).toThrow('[soon]');
});

it('runs the default pipeline and then the final one, and says how to stand for one', async () => {
  const engine = new Engine().load('i', [], { settings: { default_pipeline: 'a', final_pipeline: 'z' } });
  expect(await send(engine, 'PUT /i/_doc/1', {})).toMatchObject({
    status: 501,
    error: { reason: expect.stringContaining("engine.pipeline('a'") },
  });
  for (const name of ['a', 'b', 'z']) engine.pipeline(name, ({ seen }) => ({ seen: seen.concat(name) }));
  for (const [params, seen] of [
    ['', 'az'],
    ['?pipeline=b', 'bz'],
    ['?pipeline=_none', 'z'],
  ]) {
    await send(engine, `PUT /i/_doc/1${params}`, { seen: '' });
    expect(await send(engine, 'GET /i/_source/1')).toMatchObject({ seen });
  }
  expect(await send(engine, 'PUT /i/_doc/1', {})).toMatchObject({
    status: 400,
    error: { reason: expect.stringContaining('[a] failed') },
  });
});

it('lets a stub answer, or pass', async () => {
  const engine = loaded().stub('GET /{index}/_count', ({ params }) =>
    params.index === 'x' ? { status: 429, body: { count: 0 } } : undefined,
  );
  expect([await send(engine.fork(), 'GET /x/_count'), await count(engine)]).toEqual([{ status: 429, count: 0 }, 3]);
  expect(() => engine.stub('/x', {})).toThrow('a method and a path');
  expect(() => engine.stub('GET /x', { count: 1 })).toThrow('[body]');
});

it('makes no plain index where a built-in template would make a data stream', async () => {
  const write = async (call?, body?) => {
    const engine = new Engine();
    if (call) await send(engine, call, body);
    return (await send(engine, 'POST /logs-app-default/_doc', { '@timestamp': 0 })).status;
  };
  const template = (priority) =>
    write('PUT /_index_template/t', { index_patterns: 'logs-*', data_stream: {}, priority });
  expect([await write(), await template(1), await template(101)]).toEqual([501, 501, 201]);
  expect(await write('PUT /_cluster/settings', { persistent: { 'stack.templates.enabled': false } })).toBe(201);
});

it('gives a long as a number only where that is exact', () => {
  expect(new Engine({ longs: 'number' }).query('ROW a = [9007199254740991, 9007199254740993]').rows).toEqual([
    [[9007199254740991, 9007199254740993n]],
  ]);
});

it.each([
  ['stubs.yml', 'POST /_reindex: { body: { created: 7 } }'],
  ['stubs.mjs', "export default (engine) => engine.stub('POST /_reindex', { body: { created: 7 } });"],
])('serves with %s and a clock', async (name, text) => {
  const child = spawnCli([
    'serve',
    '--port',
    '0',
    '--now',
    '2001-02-03',
    '--stubs',
    join(temporaryFolder({ [name]: text }), name),
  ]);
  onTestFinished(() => void child.kill());
  const [url] = /http\S+/.exec((await once(createInterface(child.stdout), 'line'))[0]);
  const post = async (path, body) =>
    (await fetch(url + path, { method: 'POST', headers: { 'content-type': 'application/json' }, body })).json();
  expect(await post('/_reindex', '{}')).toEqual({ created: 7 });
  expect((await post('/_query', '{"query":"ROW t = NOW()"}')).values).toEqual([['2001-02-03T00:00:00.000Z']]);
});
