import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Engine, stringifyJson, type JsonObject, type QueryRequest } from '../../engine/index.ts';
import { readSuite, runSuite } from '../../spec-runner/index.ts';
import { engineTarget } from '../../targets/index.ts';
import { runCli, temporaryFolder } from '../../test-support/index.ts';
import type { JournalRecord } from '../journal/record.ts';
import { recordAnswer } from '../journal/recorded-answer.ts';
import { clientOf, times } from '../test-support/client.ts';
import { altering, serveEngine } from '../test-support/servers.ts';
import { exportMismatches, type ExportOptions } from './export.ts';

const keyword = { type: 'keyword' };
const MAPPINGS = {
  properties: {
    user: { properties: { id: { type: 'long' }, name: keyword } },
    host: { properties: { name: { type: 'text', fields: { raw: keyword } } } },
    city: { ...keyword, copy_to: 'places' },
    places: keyword,
    town: { type: 'alias', path: 'city' },
    ssn: keyword,
    at: { type: 'date' },
  },
};
const PEOPLE = times(40, (n) => ({
  user: { id: 7731000 + n, name: `Name${n}` },
  'host.name': `Host${n % 3}`,
  city: `City${n % 2}`,
  ssn: `Ssn${n}`,
  at: `2031-05-${10 + (n % 9)}`,
}));

let count = 0;

/** Both sides have the true answer, so that a test passes exactly if its data and query are still right. */
function recordOf(
  asked: string | QueryRequest,
  data: Record<string, JsonObject[]> = { people: PEOPLE },
): JournalRecord {
  const request = typeof asked === 'string' ? { query: asked } : asked;
  const engine = new Engine();
  for (const name in data)
    engine.load(
      name,
      data[name].map((it, n) => ({ ...it, _id: `Id${n}` })),
      { mappings: MAPPINGS },
    );
  const side = { name: 'a', version: '8.19.21', answer: recordAnswer(engine.answer(request)) };
  const indices = Object.entries(data).map(([name, all]) => {
    const documents = all.map((it, n) => ({ id: `Id${n}`, source: stringifyJson(it) }));
    return { name, settings: {}, mappings: MAPPINGS, aliases: {}, documents };
  });
  const differences = [{ kind: 'value', message: 'n: 7731000 against 2' }] as const;
  const [id, time] = [`a${count++}`, '2031-06-01T00:00:00.000Z'];
  return {
    formatVersion: 1,
    id,
    time,
    verdict: 'mismatch',
    differences,
    request,
    primary: side,
    shadow: side,
    data: indices,
  };
}

function filesIn(out: string) {
  const paths = readdirSync(out, { recursive: true }).map((name) => join(out, String(name)));
  return paths.filter((path) => statSync(path).isFile());
}

const textIn = (out: string) =>
  filesIn(out)
    .map((path) => readFileSync(path, 'utf8'))
    .join('');

function journalOf(...records: JournalRecord[]) {
  return join(temporaryFolder({ j: records.map((record) => `${stringifyJson(record)}\n`).join('') }), 'j');
}

async function exported(records: JournalRecord[], options: Partial<ExportOptions> = {}) {
  const out = temporaryFolder();
  const outcomes = await exportMismatches(records, { journal: join(out, 'j'), out, expect: 'primary', ...options });
  const verdicts = async () =>
    (await runSuite(await readSuite([out], {}), engineTarget(), {})).results.map((it) => it.verdict);
  return { out, outcomes, text: textIn(out), verdicts };
}

it.each<[string | QueryRequest, string]>([
  ['FROM people | WHERE user.id > 7731030 | STATS COUNT(*) BY host.name.raw', 'Host'],
  ['FROM people | DROP ssn, user.*, host*, at', 'City'],
  ['FROM people | KEEP ssn, c* | STATS COUNT(*) BY city', 'City'],
  ['FROM people | STATS COUNT(*) BY places', 'City'],
  ['FROM people | WHERE town != "ssn" | STATS COUNT(*)', 'City'],
  ['FROM people | WHERE KQL("city: City1 and not user.name: Name1") | STATS COUNT(*)', 'Name,City'],
  ['FROM people | WHERE QSTR("Ssn3") | STATS COUNT(*)', 'Name,Host,City,Ssn'],
  ['FROM people METADATA _id | SORT _id | KEEP _id', 'Id'],
  ['FROM people | KEEP sn', ''],
  [{ query: 'FROM people | STATS COUNT(*)', filter: { bool: { must_not: [{ term: { ssn: 'Ssn1' } }] } } }, 'Ssn'],
])('writes only the values that %j reads', async (request, read) => {
  const { out, verdicts } = await exported([recordOf(request)]);
  const data = textIn(join(out, 'data'));
  expect(['Id', 'Name', 'Host', 'City', 'Ssn'].filter((value) => data.includes(value)).join()).toBe(read);
  expect(await verdicts()).toEqual(['match']);
});

it('writes the same documents once, also for tests that cannot share a folder', async () => {
  const query = 'FROM people, pets | STATS COUNT(ssn)';
  const records = [1, 2, 3].map((n) => recordOf(query, { people: PEOPLE, pets: PEOPLE.slice(0, n) }));
  const { text, verdicts } = await exported(records);
  expect(text.match(/Ssn39/g)).toHaveLength(1);
  expect(await verdicts()).toEqual(['match', 'match', 'match']);
});

it('renames the indices in data, queries and answers', async () => {
  const queries = [
    'FROM peo*,-pets METADATA _index | WHERE _index == "people" | STATS COUNT(*) BY _index',
    'FROM "people" | EVAL n = TO_INTEGER(city) | STATS COUNT(n)',
    'FROM people | KEEP sn',
  ];
  const { out, verdicts } = await exported(
    queries.map((query) => recordOf(query)),
    { prefix: 'bug_' },
  );
  expect(Object.keys(JSON.parse(readFileSync(join(out, 'datasets.json'), 'utf8')))).toEqual(['bug_people']);
  expect(await verdicts()).toEqual(['match', 'match', 'match']);
});

it('writes the time of the record for NOW()', async () => {
  const record = recordOf(
    'FROM people | EVAL DATE_EXTRACT("year", NOW()) > 2000, n = TO_INTEGER(city) | KEEP n, DATE*',
  );
  const { text, verdicts } = await exported([record]);
  expect(text).toContain('TO_DATETIME("2031-06-01T00:00:00.000Z")');
  expect(await verdicts()).toEqual(['match']);
});

it('exports and replays the others beside a record that it cannot, with the mode of the journal', async () => {
  const long = '日'.repeat(30);
  const broken = recordOf('FROM broken', { broken: PEOPLE });
  const journal = journalOf(
    { ...broken, data: [{ ...broken.data![0], documents: [{ id: 'a', source: '{' }] }] },
    recordOf(`FROM "${long}" | STATS COUNT(ssn)`, { [long]: PEOPLE }),
    { ...recordOf('ROW a = 1', {}), verdict: 'match', data: undefined },
  );
  chmodSync(journal, 0o640);
  const [out, report] = [temporaryFolder(), temporaryFolder()];
  const { code, stderr } = await runCli(['export', journal, '--out', out]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`${broken.id} cannot be exported`)]);
  expect((await runCli(['run', out])).stdout).toContain('1 passed, 0 failed, 0 skipped');
  const replayed = await runCli(['replay', journal, '--primary', 'engine', '--report', report]);
  expect(replayed.stdout).toContain('2 passed, 0 failed, 1 skipped');
  expect(new Set([out, report].flatMap(filesIn).map((file) => statSync(file).mode & 0o777))).toEqual(new Set([0o640]));
});

it('redacts with stand-ins that the query still selects alike', async () => {
  const query =
    'FROM people // Ssn1\n| WHERE user.id > 7731029 AND city == ? AND at >= "2031-05-01" | KEEP ssn | LIMIT 90';
  const record = recordOf({ query, params: ['City1'], filter: { bool: { must_not: { term: { ssn: 'Ssn39' } } } } });
  const needsPattern = recordOf('FROM people | EVAL d = "1 day"::date_period + at');
  const { out, text, outcomes } = await exported([record, needsPattern], { redact: true });
  expect(text.replace(record.time, '')).not.toMatch(/Ssn|City|77310|2031-/);
  expect(outcomes[1]).toMatchObject({ problem: expect.stringContaining('needs its literals') });
  const { results } = await runSuite(await readSuite([out], {}), engineTarget(), {});
  expect(results).toHaveLength(1);
  const { stdout } = await runCli([
    'query',
    results[0].request!.query.replace('?', '"v0000002"'),
    '--data',
    join(out, record.id),
    '--format',
    'csv',
  ]);
  expect(stdout.match(/v\d+/g)).toHaveLength(5);
});

it('reports on a journal without its values, in files of its mode', async () => {
  const [journal, out] = [journalOf(recordOf('FROM people | WHERE ssn != "Ssn1" // Name1')), temporaryFolder()];
  chmodSync(journal, 0o600);
  const { stdout } = await runCli(['report', journal, '--redact', '--report', out]);
  expect(stdout).toContain('FROM people | WHERE ssn != ?');
  expect(stdout + textIn(out)).not.toMatch(/Ssn|Name\d|77310/);
  expect(statSync(join(out, 'report.html')).mode & 0o777).toBe(0o600);
});

it('shrinks the documents against a target that shows the fault, and leaves that target as it was', async () => {
  const sound = await serveEngine();
  const { url } = await altering(sound, ({ json }) => void (json.values?.[0]?.[0] === 'Ssn9' && json.values[0][1]++));
  await clientOf(sound).load('people', [{ mine: true }]);
  const journal = journalOf(
    recordOf('FROM people | STATS MAX(ssn), COUNT(*)'),
    recordOf('FROM people | STATS MIN(ssn)'),
  );
  const out = temporaryFolder();
  const run = (...more: string[]) => runCli(['export', journal, '--out', out, '--shrink', url, ...more]);
  expect((await run()).stderr).toContain('already has the index people; --prefix');
  expect((await run('--prefix', 'bug_')).stderr).toContain('do not show it on this data: the verdict is match');
  expect(textIn(join(out, 'data'))).toBe('{"index":{}}\n{"ssn":"Ssn9"}\n');
  expect(Object.keys(await clientOf(sound).ok('GET', '/*'))).toEqual(['people']);
  expect((await runCli(['run', out, '--target', url])).stdout).toContain('1 passed');
});
