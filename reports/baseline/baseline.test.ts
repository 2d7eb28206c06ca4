import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../../test-support/index.ts';
import {
  closingLine,
  failingOnKnown,
  hasFailed,
  holdAgainst,
  readBaseline,
  reportOf,
  updatedBaseline,
  writeBaseline,
} from '../index.ts';
import { answer, failing, judged, passing, runOf, skipping } from '../test-support/results.ts';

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

describe('an accepted failure', () => {
  const long = 'x'.repeat(200);
  const error = (reason, status = 400) => ({ ok: false, status, type: 'an_exception', reason });
  const many = (last) => answer(...Array.from({ length: 150 }, (_, n) => [BigInt(n), n < 149 ? 'b' : last]));
  const standing = (expected, before, after, query = 'FROM t') => {
    const [accepted, now] = [before, after].map((it) => runOf(judged('t', expected, it, query)));
    return holdAgainst(reportOf(now), baselineOf(accepted)).results[0].standing;
  };

  it.each([
    ['another error', answer(), error('Unknown column [a]'), error('Unknown column [b]')],
    ['the end of a long value', answer([1n, 'a']), answer([1n, `${long}b`]), answer([1n, `${long}c`])],
    ['the end of an extra row', answer(), answer([1n, `${long}b`]), answer([1n, `${long}c`])],
    ['a difference beyond those listed', answer(), many('c'), many('d')],
  ])('has changed with %s', (_, expected, before, after) => {
    expect([standing(expected, before, before), standing(expected, before, after)]).toEqual([
      'accepted',
      'changed-failure',
    ]);
  });

  it.each([
    ['the ids in an error', error('a{f}#12'), error('a{f}#97'), undefined],
    ['the text of a crash', error('node 1', 500), error('node 2', 500), undefined],
    ['the order of unordered rows', many('c'), { ...many('c'), rows: many('c').rows.toReversed() }, undefined],
    ['the time', answer([1n, '09:00']), answer([1n, '10:00']), 'FROM t | EVAL x = NOW()'],
  ])('has not changed with %s', (_, before, after, query) => {
    expect(standing(answer(), before, after, query)).toBe('accepted');
  });
});

it('reports a test that has vanished, whether it was listed or passed, unless a selection left it out', () => {
  const baseline = baselineOf(runOf(failing('a'), passing('b'), passing('c')));
  const notes = (more) => holdAgainst(reportOf({ ...runOf(passing('c')), ...more }), baseline).notes;
  expect(notes({})).toEqual(['Vanished since the baseline: a, 1 test of specs/a.csv-spec.']);
  expect([notes({ isFiltered: true }), notes({ shard: { index: 1, count: 2 } })]).toEqual([[], []]);
});

it('fails on a known divergence if told to, until the baseline accepts it', () => {
  const lenient = reportOf(runOf({ ...failing('t'), verdict: 'known', divergence: 'a-bug' }));
  const strict = failingOnKnown(lenient);
  expect([hasFailed(lenient), hasFailed(strict), closingLine(strict)]).toEqual([
    false,
    true,
    '0 passed, 1 failed, 0 skipped',
  ]);
  expect(hasFailed(holdAgainst(strict, baselineOf(lenient)))).toBe(true);
  expect([strict, lenient].map((report) => hasFailed(holdAgainst(report, baselineOf(strict))))).toEqual([false, false]);
});

describe('an updated baseline', () => {
  it('keeps the reason that the user wrote, also for another release', async () => {
    const [path, run] = [join(temporaryFolder(), 'baseline.json'), runOf(failing('a'))];
    await writeBaseline({ path, entries: [{ ...baselineOf(run).entries[0], reason: 'ticket 7' }] });
    const baseline = await readBaseline(path);
    expect(holdAgainst(reportOf(run), baseline).results[0].acceptance).toBe('ticket 7');
    const updated = updatedBaseline(updatedBaseline(baseline, run, false), { ...run, targetName: 'next' }, false);
    expect(updated.entries.map(({ reason }) => reason)).toEqual(['ticket 7', 'ticket 7']);
  });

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
  ['{"formatVersion":3}', /needs a newer esql-parity/],
])('refuses the baseline %s', async (text, message) => {
  await expect(readBaseline(join(temporaryFolder({ 'baseline.json': text }), 'baseline.json'))).rejects.toThrow(
    message,
  );
});
