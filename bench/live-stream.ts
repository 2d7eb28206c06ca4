import { setTimeout as sleep } from 'node:timers/promises';

export const STREAM = 'requests';
const BATCH = 10_000;
const SPAN_MILLISECONDS = 24 * 3_600_000;
const WRITES_A_TICK = { appended: 14, updated: 3, deleted: 3 };
const TICK_MILLISECONDS = 100;

interface Item {
  readonly _index: string;
  readonly _id: string;
  readonly _seq_no: number;
  readonly _primary_term: number;
  readonly error?: unknown;
}

export async function call<T>(url: string, method: string, path: string, body?: object | string): Promise<T> {
  const text = typeof body === 'object' ? JSON.stringify(body) : body;
  const response = await fetch(url + path, { method, body: text, headers: { 'content-type': 'application/json' } });
  if (!response.ok) throw new Error(`${method} ${path}: ${(await response.text()).slice(0, 500)}`);
  return (await response.json()) as T;
}

async function bulk(url: string, lines: readonly object[]): Promise<Item[]> {
  const body = lines.map((line) => `${JSON.stringify(line)}\n`).join('');
  const { items } = await call<{ items: Record<string, Item>[] }>(url, 'POST', '/_bulk', body);
  const outcomes = items.flatMap((item) => Object.values(item));
  const refused = outcomes.find(({ error }) => error);
  if (refused) throw new Error(`a write was refused: ${JSON.stringify(refused)}`);
  return outcomes;
}

function documentOf(n: number, time: number): object {
  const pick = (salt: number, count: number): number => (Math.imul(n + salt, 2654435761 + salt * 2) >>> 8) % count;
  return {
    '@timestamp': new Date(time).toISOString(),
    host: { name: `web-${pick(1, 40)}` },
    service: ['checkout', 'search', 'cart', 'login', 'catalogue'][pick(2, 5)],
    status: [200, 200, 200, 200, 200, 200, 301, 404, 500, 503][pick(3, 10)],
    bytes: pick(4, 50_000),
    duration: pick(5, 20) === 0 ? undefined : pick(6, 100_000) / 100,
    user: `u${pick(7, 5000)}`,
    path: `/api/v${1 + pick(8, 2)}/items/${pick(9, 300)}`,
    message: `request ${['served', 'cached', 'retried', 'timed out'][pick(10, 4)]}`,
  };
}

/** A data stream of three shards, with documents spread over the last day. Each server gets the same. */
export async function loadStream(urls: readonly string[], count: number): Promise<void> {
  const types = { service: 'keyword', status: 'integer', bytes: 'long', duration: 'double', user: 'keyword' };
  const all = { ...types, path: 'keyword', message: 'text', 'host.name': 'keyword' };
  const properties = Object.fromEntries(Object.entries(all).map(([name, type]) => [name, { type }]));
  const template = { settings: { number_of_shards: 3, number_of_replicas: 0 }, mappings: { properties } };
  for (const url of urls) {
    await call(url, 'PUT', `/_index_template/${STREAM}`, { index_patterns: [STREAM], data_stream: {}, template });
  }
  const start = Date.now() - SPAN_MILLISECONDS;
  for (let first = 0; first < count; first += BATCH) {
    const lines = Array.from({ length: Math.min(BATCH, count - first) }, (_, at) => first + at).flatMap((n) => [
      { create: { _index: STREAM, _id: `old-${n}` } },
      documentOf(n, start + (n / count) * (Date.now() - start)),
    ]);
    for (const url of urls) {
      await bulk(url, lines);
      if (first === Math.floor(count / BATCH / 2) * BATCH) await call(url, 'POST', `/${STREAM}/_rollover`);
    }
  }
  for (const url of urls) await call(url, 'POST', `/${STREAM}/_refresh`);
}

/**
 * Appends, updates and deletes 200 documents a second on each server, until it is stopped. The documents that change
 * are anywhere in the last hour. Gives the number of writes a second.
 */
export async function startWriter(urls: readonly string[]): Promise<() => Promise<number>> {
  const query = { function_score: { query: { range: { '@timestamp': { gte: 'now-1h' } } }, random_score: {} } };
  const search = (url: string, body: object): Promise<{ hits: { hits: Item[] } }> =>
    call(url, 'POST', `/${STREAM}/_search`, { ...body, size: 10_000, seq_no_primary_term: true, _source: false });
  const ids = (await search(urls[0], { query })).hits.hits.map(({ _id }) => _id);
  const known: Map<string, Item>[] = [];
  for (const url of urls) {
    const { hits } = await search(url, { query: { ids: { values: ids } } });
    known.push(new Map(hits.hits.map((hit) => [hit._id, hit])));
  }
  const take = (count: number): string[] =>
    Array.from({ length: count }, () => ids.splice(Math.floor(Math.random() * ids.length), 1)).flat();

  const start = Date.now();
  let [isStopped, writes] = [false, 0];
  const writing = (async (): Promise<void> => {
    for (let tick = 1; !isStopped; tick++) {
      const [now, updated, deleted] = [Date.now(), take(WRITES_A_TICK.updated), take(WRITES_A_TICK.deleted)];
      const appended = Array.from({ length: WRITES_A_TICK.appended }, (_, at) => `new-${start}-${writes + at}`);
      for (const [side, url] of urls.entries()) {
        const linesOf = (_id: string, at: number): object[] => {
          const { _index, _seq_no, _primary_term } = known[side].get(_id) ?? {};
          if (deleted.includes(_id)) return [{ delete: { _index, _id } }];
          if (_index === undefined) return [{ create: { _index: STREAM, _id } }, documentOf(writes + at, now)];
          const action = { index: { _index, _id, if_seq_no: _seq_no, if_primary_term: _primary_term } };
          return [action, documentOf(writes + at, now - ((writes * 7919 + at) % 3_600_000))];
        };
        for (const item of await bulk(url, [...appended, ...updated, ...deleted].flatMap(linesOf))) {
          known[side].set(item._id, item);
        }
      }
      ids.push(...appended, ...updated);
      writes += appended.length + updated.length + deleted.length;
      await sleep(Math.max(0, start + tick * TICK_MILLISECONDS - Date.now()));
    }
  })();
  return async () => {
    isStopped = true;
    await writing;
    return (writes * 1000) / (Date.now() - start);
  };
}
