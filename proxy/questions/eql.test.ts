import { expect, it } from 'vitest';
import { clientOf, mappingOf } from '../test-support/client.ts';
import { proxyOf, verdictOf } from '../test-support/proxy.ts';
import { altering, serveEngine, type Reply } from '../test-support/servers.ts';
import { runCli } from '../../test-support/index.ts';

type Alter = (reply: Reply) => unknown;

/** The second and the third happen at one time, and so do the last two. */
const TIMES = ['00:01Z', '00:02Z', '01:02+01:00', '00:03Z', '00:04Z', '00:04Z'];

/** In front of an engine that has the events already, and whose answers are altered. */
async function eqlProxy() {
  const engine = await serveEngine();
  const events = TIMES.map((time, n) => ({
    _id: `e${n}`,
    '@timestamp': `2024-01-01T${time}`,
    'event.category': 'login',
    n,
  }));
  await clientOf(engine).load(
    'events',
    events,
    mappingOf({ '@timestamp': 'date', 'event.category': 'keyword', n: 'long' }),
  );
  let alter: Alter = () => {};
  const primary = await altering(engine, (reply) => void alter(reply));
  const proxy = await proxyOf(primary.url);
  async function search(body: object, alteration: Alter = () => {}) {
    alter = alteration;
    await proxy.call('POST', '/events/_eql/search', { query: 'login where n >= 0', ...body });
    return verdictOf(await proxy.last());
  }
  return { ...proxy, search, primary: primary.url };
}

const swap =
  (first: number): Alter =>
  ({
    json: {
      hits: { events },
    },
  }) =>
    events.splice(first, 2, events[first + 1], events[first]);

it('compares the events that an EQL search returns', async () => {
  const proxy = await eqlProxy();
  expect(await proxy.search({})).toBe('match');
  expect(await proxy.search({ size: 2, filter: { range: { n: { lt: 4 } } }, fetch_size: 50 })).toBe('match');
  expect(await proxy.search({ query: 'login where nothing == 1' })).toBe('match');
  expect(await proxy.search({}, swap(0))).toBe('mismatch: order');
  expect(await proxy.search({}, ({ json }) => json.hits.events[3]._source.n++)).toBe('mismatch: value');
  expect(await proxy.search({ size: 9 }, ({ json }) => json.hits.events.pop())).toBe('mismatch: rows');

  const { id, eql } = await proxy.last();
  expect(eql).toEqual({ index: 'events', options: { size: 9 } });
  const { stdout } = await runCli(['replay', proxy.journal, '--id', id, '--primary', proxy.primary]);
  expect(stdout).toContain('5 rows against 6');
  expect(stdout).toContain('0 passed, 1 failed, 0 skipped');
});

it('leaves free what events with equal times leave free', async () => {
  const proxy = await eqlProxy();
  expect(await proxy.search({}, swap(1))).toBe('match');
  expect(await proxy.search({ tiebreaker_field: 'n' }, swap(1))).toBe('mismatch: order');
  const takeTheOther: Alter = ({ json }) => {
    const last = json.hits.events.at(-1);
    Object.assign(last, { _id: 'e5', _source: { ...last._source, n: 5 } });
  };
  expect(await proxy.search({ query: 'login where true | head 5' }, takeTheOther)).toBe(
    'undetermined: the limit chooses among events with equal times',
  );
});

it('holds a sequence to its events, unless events of its key tie or the limit may choose', async () => {
  const proxy = await eqlProxy();
  const query = 'sequence [login where true] [login where true]';
  const ordered = { query, tiebreaker_field: 'n' };
  const drop: Alter = ({ json }) => json.hits.sequences.pop();
  const change: Alter = ({ json }) => json.hits.sequences[0].events[0]._source.n++;
  expect(await proxy.search({ query })).toBe('match');
  expect(await proxy.search({ query: 'sequence with maxspan=1s [login where true] ![login where true]' })).toBe(
    'match',
  );
  expect(await proxy.search(ordered, drop)).toBe('mismatch: rows');
  expect(await proxy.search({ ...ordered, size: 2 }, change)).toMatch(/^mismatch/);
  expect(await proxy.search(ordered, ({ json }) => json.hits.sequences.reverse())).toBe('mismatch: order');
  expect(await proxy.search({ query }, drop)).toMatch(/^undetermined: the sequences differ/);
  expect(await proxy.search({ query, size: 2 }, change)).toMatch(/^undetermined: the limit chooses/);
  expect(await proxy.search({ query: 'sequence [login where n == 0] [login where n == 3]' }, drop)).toBe(
    'mismatch: rows',
  );
});

it('holds a sample to its keys, and to its events where there is no choice', async () => {
  const proxy = await eqlProxy();
  const sample = (second) => ({ query: `sample by event.category [login where n == 0] [login where ${second}]` });
  const change: Alter = ({ json }) => json.hits.sequences[0].events[1]._source.n++;
  expect(await proxy.search(sample('n > 0'))).toBe('match');
  expect(await proxy.search(sample('n > 0'), change)).toMatch(/^undetermined: the samples have the same keys/);
  expect(await proxy.search(sample('n == 1'), change)).toMatch(/^mismatch/);
  expect(await proxy.search(sample('n > 0'), ({ json }) => json.hits.sequences.pop())).toBe('mismatch: rows');
});

it('does not pass two servers that both lack EQL', async () => {
  const json = { error: 'no handler found for uri [/events/_eql/search] and method [POST]' };
  const { url } = await altering(await serveEngine(), (reply) => void Object.assign(reply, { status: 400, json }));
  const proxy = await proxyOf(url, { shadow: url });
  await proxy.call('POST', '/events/_eql/search', { query: 'any where true' });
  expect(await proxy.last()).toMatchObject({ verdict: 'unsupported', reason: json.error });
});
