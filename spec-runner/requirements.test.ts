import { expect, it } from 'vitest';
import { formatTerminalReport, reportOf } from '../reports/index.ts';
import { engineTarget, openTarget, type Target } from '../targets/index.ts';
import { temporaryFolder } from '../test-support/index.ts';
import { ownSuite, readSuite, runSuite } from './index.ts';

const SPEC = ['fn_cbrt', 'inline_stats']
  .map((name) => `${name}\nrequired_capability: ${name}\nROW a = 1;\na:integer\n1\n;\n`)
  .join('');

it.each([
  [403, '8.19.21', ['match', 'unsupported'], /status 403.* those of 8.19/],
  [410, '8.11.0', ['match', 'match'], /status 410.* those of 9/],
  [400, '8.13.4', ['unsupported', 'unsupported'], /^$/],
])(
  'goes by the release where /_capabilities gets a %i from %s, and says so',
  async (status, version, verdicts, note) => {
    const refusing: Target = { ...engineTarget(), version, request: async () => ({ status, headers: {}, body: '{}' }) };
    const { results, notes } = await runSuite(await readSuite([temporaryFolder({ 'a.csv-spec': SPEC })]), refusing);
    expect(results.map(({ verdict }) => verdict)).toEqual(verdicts);
    expect(notes?.join()).toMatch(note);
  },
);

it("says which of the project's own specs no real node has confirmed", async () => {
  const suite = await readSuite(
    ['commands/fork.csv-spec', 'commands/show.csv-spec', 'eql/conversion.yml'].map((file) => `${ownSuite()}/${file}`),
  );
  const run = await runSuite(suite, await openTarget('engine:9'));
  const marked = run.results.filter(({ isUnconfirmed }) => isUnconfirmed);
  expect(new Set(marked.map(({ file }) => file?.replace(/.*\//, '')))).toEqual(
    new Set(['fork.csv-spec', 'conversion.yml']),
  );
  expect(formatTerminalReport(reportOf(run))).toContain(`confirmed the expectation of ${marked.length} tests`);
});
