import { expect, it } from 'vitest';
import { readSchema } from '../index.ts';
import { plantFaults } from '../test-support/planted-faults.ts';

const schema = readSchema(
  'fields.json',
  JSON.stringify({
    '@timestamp': 'date',
    event: { category: 'keyword', action: 'keyword', outcome: 'keyword' },
    host: { name: 'keyword', os: { type: 'keyword' } },
    process: { name: 'keyword', pid: 'long', args_count: 'long', parent: { name: 'keyword' } },
    source: { ip: 'ip', bytes: 'long' },
    destination: { port: 'long' },
    user: { name: 'keyword' },
  }),
);

const QUERIES = [
  [
    'esql',
    `FROM logs-*
// Failed logins, "by the hour" of user.name
| WHERE event.action == "login"
    AND event.outcome == "failure"
    AND CIDR_MATCH(source.ip, "10.0.0.0/8")
| STATS tries = COUNT(*), hosts = VALUES(host.name)
    BY user.name, hour = BUCKET(@timestamp, 1 hour)
| WHERE tries > 10
| SORT tries DESC`,
  ],
  [
    'esql',
    `from logs-* metadata _id
| where host.os.type == "linux" and (
    process.name in ("curl", "wget") or
    process.args_count >= 9
  )
| eval parent = to_lower(process.parent.name),
    large = case(source.bytes > 1000000, true, false)
| dissect user.name "%{domain}/%{account}"
| keep _id, parent, large, account, destination.port`,
  ],
  [
    'eql',
    `sequence by host.name with maxspan=1m
  [process where process.name : "sh" and
     process.args_count == 1] by process.pid
  /* then a connection */
  [network where destination.port > 1024 and
     event.action == "connect"] by process.pid
until [process where event.action == "end"] by process.pid`,
  ],
  [
    'eql',
    `process where host.os.type == "windows" and
  not startsWith~(process.parent.name, "svc") and
  length(user.name) > 20 and process.pid != 4`,
  ],
  [
    'kuery',
    'event.category:process and\n  process.name:(nc or ncat) and\n  not user.name:root and destination.port >= 4000',
  ],
];

it('reports 98% of planted faults at the right line', async () => {
  const files = QUERIES.map(([language, query], at) => ({
    file: `${at}.toml`,
    text: `[rule]\ntype = "${language}"\nlanguage = "${language}"\nquery = '''\n${query}\n'''\n`,
  }));
  const trials = await plantFaults(files, [schema], 7, 20);
  expect(new Set(trials.map(({ file }) => file)).size).toBe(QUERIES.length);
  expect(new Set(trials.map(({ fault }) => fault)).size).toBe(4);
  const missed = trials.filter(({ isFound }) => !isFound);
  expect(missed.length / trials.length, JSON.stringify(missed)).toBeLessThanOrEqual(0.02);
});
