import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import { openTarget } from '../../targets/index.ts';
import { readSuite, runSuite } from '../index.ts';

/** The verdict and the messages of each test. */
async function run(files, spec) {
  const folder = mkdtempSync(join(tmpdir(), 'rule-tests-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const tests = spec.tests.map((it, at) => ({ name: `test ${at}`, ...it }));
  const all = { ...files, 'rule.test.yml': stringify({ rule: Object.keys(files)[0], ...spec, tests }) };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
  const { results } = await runSuite(await readSuite([folder]), await openTarget('engine'));
  return results.map(({ verdict, differences }) => differences.map(({ message }) => message).join('\n') || verdict);
}

const at = (minute) => ({ '@timestamp': `2021-03-04T05:${String(minute).padStart(2, '0')}:00Z` });
const login = (minute, outcome, more = {}) => ({
  ...at(minute),
  event: { category: ['authentication'], outcome },
  user: { name: 'ann' },
  ...more,
});
const toml = (type, query) =>
  `[rule]\ntype = "${type}"\nfrom = "now-9m"\nindex = ["logs-auth-*"]\ntimestamp_override = "event.ingested"\nquery = '''\n${query}'''`;

test('says which part of a sequence drops an event', async () => {
  const query = `sequence by user.name with maxspan=3m
    [authentication where event.outcome == "failure" and
       not (cidrMatch(source.ip, "10.0.0.0/8") or process.pid in (1, 2))]
    [authentication where event.outcome == "success"]
    until [iam where true]`;
  const [failure, success] = [login(10, 'failure'), login(12, 'success')];
  const firstOf = (...events) => ({ events, alerts_on: 1 });
  const tests = [
    { events: [failure, success], alerts: 1, alerts_on: [1, 2] },
    { events: [failure, success], alerts: false, ignores: 2 },
    firstOf({ ...failure, source: { ip: '10.1.1.1' } }, success),
    firstOf(failure),
    firstOf(failure, login(15, 'success')),
    firstOf(failure, { ...success, user: { name: 'bob' } }),
    firstOf(failure, login(11, 'x', { event: { category: 'iam' } }), success),
    firstOf(failure, login(30, 'success')),
    firstOf({ ...failure, _index: 'metrics' }, success),
    { events: [failure, success], now: '2021-03-04T06:00:00Z', alerts: 0 },
  ];
  expect(await run({ 'rule.toml': toml('eql', query) }, { tests })).toEqual([
    'match',
    'expected 0 alerts, found 1, on [1, 2]\nevent 2 alerts, and must not',
    expect.stringContaining(
      '`cidrMatch(source.ip, "10.0.0.0/8")` (line 3 of the query) excludes it; the event has source.ip = "10.1.1.1"',
    ),
    expect.stringContaining('it matches step 1, but no event matches step 2'),
    expect.stringContaining('further apart than `maxspan`'),
    expect.stringContaining('differ in their join keys'),
    expect.stringContaining('`until` ends the sequence'),
    expect.stringContaining('outside the look-back, now-9m to now at 2021-03-04T05:30:01.000Z'),
    expect.stringContaining('its index [metrics] is not among [logs-auth-*]'),
    'match',
  ]);
});

test('runs ES|QL with the clock fixed, and names the condition or the command', async () => {
  const query = `FROM logs-auth-*
    | WHERE @timestamp > NOW() - 5 minutes AND event.outcome == "failure" AND http.status IS NULL
    | EVAL north = ST_Y(place)
    | KEEP user.*, cloud.*, bytes | STATS n = COUNT(*), most = MAX(bytes) BY user.name | EVAL big = most > 5 | WHERE n >= 2`;
  const tests = [
    { events: [login(10, 'failure'), login(11, 'failure', { place: { lat: 1, lon: 2 } })], alerts: 1 },
    { events: [login(10, 'failure'), login(11, 'success')], alerts: true },
    { events: [login(10, 'failure'), login(11, 'failure')], ignores: 1 },
  ];
  expect(await run({ 'rule.toml': toml('esql', query) }, { tests })).toEqual([
    'match',
    expect.stringMatching(
      /event 1 .*`WHERE n >= 2`.* leaves no row\nevent 2 .*`event.outcome == "failure"`.* does not hold/,
    ),
    expect.stringContaining('has no _id'),
  ]);
});

test("reads Kibana's export of rules, and hits with a source or with fields", async () => {
  const filters = [{ meta: { negate: true }, query: { term: { 'user.name': 'bob' } } }];
  const rule = {
    rule_id: 'a',
    type: 'query',
    language: 'kuery',
    query: 'user.name.caseless : * or event.outcome : (failure or unknown)',
    filters,
  };
  const _index = '.ds-logs-auth-default-2021.03.04-000001';
  const hits = [
    { _index, _id: 'one', _source: login(10, 'failure') },
    {
      _index,
      _id: 'two',
      fields: { ...at(11), 'event.outcome': ['failure'], 'user.name': ['bob'], 'user.name.text': ['bob'] },
    },
  ];
  const lines = (objects) => objects.map((it) => JSON.stringify(it)).join('\n');
  const files = {
    'rules.ndjson': lines([rule, { ...rule, rule_id: 'b', type: 'threshold' }]),
    'events.ndjson': lines(hits),
  };
  const tests = [{ alerts_on: 'one', ignores: 'two' }, { alerts_on: 'two' }, { ignores: 'three' }];
  expect(await run(files, { name: 'a', events: 'events.ndjson', tests })).toEqual([
    'match',
    "event two does not alert: the rule's filters drop it",
    expect.stringContaining('there is no event [three]'),
  ]);
  const one = { events: 'events.ndjson', tests: [{ alerts: 1 }] };
  expect(await run(files, { ...one, name: 'b' })).toEqual(['unsupported']);
  expect(await run(files, one)).toEqual([expect.stringContaining('it has 2 rules; choose one with `name`')]);
});

test.each([
  [{ events: [at(1)] }, 'expected alerts, alerts_on or ignores'],
  [{ events: [at(1)], alerts: 1, alert: 1 }, 'Unrecognized key: "alert"'],
  [{ alerts: 0 }, 'the test has no events'],
  [{ events: 'none.ndjson', alerts: 0 }, 'no such file'],
  [{ events: [at(1)], alerts: 0 }, 'the rule cannot run: Found 1 problem\nline 1:11: Unknown function [nope]'],
])('the test %o fails with its cause', async (one, cause) => {
  expect(await run({ 'rule.eql': 'any where nope(a)' }, { tests: [one] })).toEqual([expect.stringContaining(cause)]);
});
