import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../test-support/index.ts';
import { hasFailed, holdAgainst, readBaseline, reportOf, updatedBaseline, writeBaseline } from './index.ts';
import { failing, passing, runOf, skipping } from './test-support/results.ts';

const EMPTY = { path: 'baseline.json', entries: [] };
const baselineOf = (run) => updatedBaseline(EMPTY, run, false);
const tests = ({ entries }) => entries.map(({ test }) => test);

describe('a result held against the baseline', () => {
  it.each([
    [undefined, false, passing('t'), passing('t')],
    ['accepted', false, failing('t'), failing('t')],
    ['accepted', false, skipping('t'), skipping('t')],
    ['new-failure', true, passing('t'), failing('t')],
    ['new-failure', true, skipping('t'), failing('t')],
    ['changed-failure', true, failing('t'), failing('t', 'another value')],
    ['changed-failure', true, failing('t'), skipping('t')],
    ['newly-skipped', true, passing('t'), skipping('t')],
    ['fixed', true, failing('t'), passing('t')],
    ['fixed', true, skipping('t'), passing('t')],
  ])('is %s, and fails the run: %s', (standing, fails, before, after) => {
    const report = holdAgainst(reportOf(runOf(after)), baselineOf(runOf(before)));
    expect([report.results[0].standing, hasFailed(report)]).toEqual([standing, fails]);
  });

  it('is accepted for one release, at whatever address', () => {
    const on = (name, version) => reportOf({ ...runOf(failing('t')), shadow: { name, version } });
    const baseline = baselineOf(on('http://a:9200', '8.19.21'));
    expect(hasFailed(holdAgainst(on('http://b:9201', '8.19.21'), baseline))).toBe(false);
    expect(hasFailed(holdAgainst(on('http://a:9200', '9.1.0'), baseline))).toBe(true);
  });

  it('is accepted from whatever folder the command runs', () => {
    const inFile = (id, file) => reportOf(runOf({ ...failing('t'), id, file }));
    const baseline = baselineOf(inFile('specs/a.csv-spec#t', 'specs/a.csv-spec'));
    const fromSpecs = inFile('a.csv-spec#t', 'specs/a.csv-spec');
    expect(hasFailed(holdAgainst(fromSpecs, baseline))).toBe(false);
    expect(tests(updatedBaseline(baseline, fromSpecs, true))).toHaveLength(1);
    expect(hasFailed(holdAgainst(inFile('other/a.csv-spec#t', 'other/a.csv-spec'), baseline))).toBe(true);
  });

  it('is not fixed when two targets that may differ happen to agree', () => {
    const diff = (result) => reportOf({ ...runOf(result), command: 'diff' });
    const baseline = baselineOf(diff({ ...passing('t'), verdict: 'undetermined' }));
    expect(hasFailed(holdAgainst(diff(passing('t')), baseline))).toBe(false);
  });
});

describe('an updated baseline', () => {
  it('forgets a deleted test, but not one that a selection left out, nor another target', () => {
    const before = baselineOf(runOf(failing('a'), failing('b')));
    expect(tests(updatedBaseline(before, runOf(passing('a')), false))).toEqual([]);
    expect(tests(updatedBaseline(before, runOf(passing('a')), true))).toEqual(['b']);
    const elsewhere = { ...runOf(passing('a')), shadow: { name: 'jars', version: '8.16.0' } };
    expect(tests(updatedBaseline(before, elsewhere, false))).toEqual(['a', 'b']);
  });

  it('is written sorted, one line for each result that does not pass', async () => {
    const path = join(temporaryFolder(), 'baseline.json');
    await writeBaseline({ ...baselineOf(runOf(skipping('z'), passing('m'), failing('a'))), path });
    expect(tests(await readBaseline(path))).toEqual(['a', 'z']);
    expect(readFileSync(path, 'utf8').match(/^ +\{"target":"engine 8.19.21".*\},?$/gm)).toHaveLength(2);
  });
});

it.each([
  ['<<<<<<< HEAD', /baseline.json is not a baseline: /],
  ['{"formatVersion":1,"accepted":[{"target":"t","test":"a","verdict":"fine"}]}', /at accepted.0.verdict/],
  ['{"formatVersion":2}', /needs a newer esql-parity/],
])('refuses the baseline %s', async (text, message) => {
  await expect(readBaseline(join(temporaryFolder({ 'baseline.json': text }), 'baseline.json'))).rejects.toThrow(
    message,
  );
});
