/** The body of a request, and whether it is sent as an async query. */
export interface Panel {
  readonly shape: number;
  readonly isAsync: boolean;
  readonly body: object;
}

const WINDOWS = [15, 15, 15, 60, 240, 1440];

/** `$` stands for a literal that varies. */
const PANELS = [
  'STATS n = COUNT(*)',
  'STATS n = COUNT(*) BY t = BUCKET(@timestamp, 1 minute) | SORT t',
  'STATS n = COUNT(*) BY t = BUCKET(@timestamp, 50, ?start, ?end), service | SORT t, service',
  'STATS total = SUM(bytes) BY host.name | SORT total DESC | LIMIT 10',
  'WHERE status >= 500 | STATS errors = COUNT(*) BY path | SORT errors DESC | LIMIT 5',
  'WHERE service == "checkout" AND duration > $ | STATS slowest = MAX(duration), mean = AVG(duration) BY status',
  'STATS p95 = PERCENTILE(duration, 95), n = COUNT(*) BY service',
  'STATS users = COUNT_DISTINCT(user), n = COUNT(*) BY t = BUCKET(@timestamp, 5 minutes)',
  'SORT @timestamp DESC | LIMIT 100',
  'WHERE status IN (404, 503) | KEEP @timestamp, path, user, status | SORT @timestamp DESC | LIMIT 50',
  'SORT bytes DESC | KEEP bytes, user, path | LIMIT 10',
  'EVAL failed = CASE(status >= 500, 1, 0) | STATS failures = SUM(failed), n = COUNT(*) BY service | EVAL rate = ROUND(100.0 * failures / n, 2)',
  'WHERE path LIKE "/api/v2/*" | STATS n = COUNT(*), top = MAX(bytes) BY status | SORT status',
  'WHERE message : "timed" | STATS n = COUNT(*) BY host.name | SORT n DESC, host.name | LIMIT 10',
  'DISSECT path "/api/%{version}/items/%{item}" | STATS n = COUNT(*) BY version',
  'STATS ok = COUNT(*) WHERE status < 400, bad = COUNT(*) WHERE status >= 400 BY t = DATE_TRUNC(10 minutes, @timestamp)',
  'STATS n = COUNT(*) BY size = BUCKET(bytes, 5000.0) | SORT size',
  'WHERE bytes > $ | STATS n = COUNT(*) BY user | STATS users = COUNT(*), most = MAX(n)',
  'EVAL age = DATE_DIFF("minute", @timestamp, NOW()) | STATS oldest = MAX(age), n = COUNT(*) BY service',
  'WHERE duration IS NULL | STATS n = COUNT(*), codes = VALUES(status) BY service',
];

/** Goes round the panels, the windows of time, and the three ways to name one. */
export function panelOf(n: number): Panel {
  const shape = n % PANELS.length;
  const round = Math.floor(n / PANELS.length);
  const minutes = WINDOWS[(round + shape) % WINDOWS.length];
  const [start, end] = [Date.now() - minutes * 60_000, Date.now()].map((time) => new Date(time).toISOString());
  const way = (round * 2 + Math.floor(shape / 2)) % 3;
  const where = way === 0 ? ` | WHERE @timestamp > NOW() - ${minutes} minutes` : '';
  const range = way === 1 ? { gte: start, lte: end, format: 'strict_date_optional_time' } : { gte: `now-${minutes}m` };
  const body = {
    query: `FROM requests${where} | ${PANELS[shape].replace('$', String(100 + (n % 400)))}`,
    params: PANELS[shape].includes('?start') ? [{ start }, { end }] : undefined,
    filter: way === 0 ? undefined : { bool: { filter: [{ range: { '@timestamp': range } }] } },
  };
  return { shape, isAsync: (round + n) % 4 === 0, body };
}
