// The benchmark's data: made-up web server logs, the same on every run.
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export interface BenchIndex {
  readonly definition: object;
  /** Bodies for `_bulk`. */
  readonly bulks: () => Iterable<string>;
}

const HOSTS = 200;
const BULK_ROWS = 10_000;
const START = Date.parse('2024-01-01T00:00:00Z');
const MONTH_MILLIS = 30 * 24 * 3600 * 1000;
const METHODS = ['GET', 'GET', 'GET', 'POST', 'PUT', 'DELETE'];
const STATUSES = [200, 200, 200, 200, 200, 200, 204, 301, 404, 500];
const SECTIONS = ['api', 'shop', 'blog', 'admin', 'static'];

function mappingOf(types: Readonly<Record<string, string>>): object {
  return { properties: Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }])) };
}

function bulkLine(document: object): string {
  return `{"index":{}}\n${JSON.stringify(document)}\n`;
}

function* logBulks(rows: number): Iterable<string> {
  const random = xoroshiro128plus(1);
  const below = (bound: number): number => uniformInt(random, 0, bound - 1);
  const line = (row: number): string => {
    const [method, status] = [METHODS[below(METHODS.length)], STATUSES[below(STATUSES.length)]];
    const client = `10.${below(2)}.${below(256)}.${below(100)}`;
    const path = `/${SECTIONS[below(SECTIONS.length)]}/item-${below(2000)}`;
    return bulkLine({
      '@timestamp': new Date(START + Math.floor((row * MONTH_MILLIS) / rows) + below(1000)).toISOString(),
      host: `host-${below(HOSTS)}`,
      user: `user-${below(100_000)}`,
      client,
      method,
      path,
      status,
      bytes: below(100_000),
      duration: below(20) === 0 ? null : below(500_000) / 100,
      tags: Array.from({ length: below(4) }, () => `tag-${below(30)}`),
      message: `${client} ${method} ${path} ${status}`,
    });
  };
  for (let first = 0; first < rows; first += BULK_ROWS) {
    yield Array.from({ length: Math.min(BULK_ROWS, rows - first) }, (_, i) => line(first + i)).join('');
  }
}

export function logs(rows: number): BenchIndex {
  const mappings = mappingOf({
    '@timestamp': 'date',
    host: 'keyword',
    user: 'keyword',
    client: 'ip',
    method: 'keyword',
    path: 'keyword',
    status: 'integer',
    bytes: 'long',
    duration: 'double',
    tags: 'keyword',
    message: 'keyword',
  });
  return { definition: { settings: { number_of_replicas: 0 }, mappings }, bulks: () => logBulks(rows) };
}

export const HOST_LOOKUP: BenchIndex = {
  definition: {
    settings: { 'index.mode': 'lookup', number_of_replicas: 0 },
    mappings: mappingOf({ host: 'keyword', region: 'keyword' }),
  },
  bulks: () => [
    Array.from({ length: HOSTS }, (_, i) => bulkLine({ host: `host-${i}`, region: `region-${i % 7}` })).join(''),
  ],
};

/** What follows `FROM index |`. Each has one right answer, in one order. */
export const QUERIES: Readonly<Record<string, string>> = {
  'filter on a keyword and a number': 'WHERE method == "POST" AND bytes > 50000 | STATS n = COUNT(*)',
  'filter on a time range':
    'WHERE @timestamp >= "2024-01-10" AND @timestamp < "2024-01-20" AND status >= 400 | STATS b = SUM(bytes)',
  'filter on a computed value': 'WHERE bytes % 7 == 0 OR duration > 4000 | STATS n = COUNT(*)',
  arithmetic: 'EVAL rate = bytes * 8 / (duration + 1) | STATS m = MAX(rate)',
  'STATS by one key': 'STATS n = COUNT(*), b = SUM(bytes), d = MAX(duration) BY host | SORT host',
  'STATS by two keys of high cardinality': 'STATS n = COUNT(*) BY user, path | SORT n DESC, user, path | LIMIT 10',
  BUCKET: 'STATS n = COUNT(*), b = AVG(bytes) BY hour = BUCKET(@timestamp, 1 hour) | SORT hour',
  'top-N': 'SORT bytes DESC, @timestamp, user | KEEP @timestamp, user, bytes | LIMIT 20',
  LIKE: 'WHERE message LIKE "*item-12*404" | STATS n = COUNT(*)',
  DISSECT: 'DISSECT message "%{ip} %{verb} %{url} %{code}" | STATS n = COUNT(*) BY verb, code | SORT verb, code',
  MV_EXPAND: 'MV_EXPAND tags | STATS n = COUNT(*) BY tags | SORT tags',
  'LOOKUP JOIN': 'WHERE status == 500 | LOOKUP JOIN hosts ON host | STATS n = COUNT(*) BY region | SORT region',
};
