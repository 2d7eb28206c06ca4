import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { outcomeOf, type Report, type ReportedResult, type Standing } from '../report.ts';
import type { Result, Run } from '../result.ts';
import { plural } from '../text.ts';
import { entriesFor, entryFinder, fileOf, targetOf, upgraded, type Baseline, type BaselineEntry } from './baseline.ts';
import { digestOfDifference, digestOfMessages } from './digest.ts';

const NAMED_VANISHED = 10;

/** Gives each result its standing, and notes what the baseline knows of that the run has not met. */
export function holdAgainst(report: Report, given: Baseline): Report {
  const baseline = upgraded(given, report);
  const entries = entriesFor(baseline, report);
  const entryOf = entryFinder(baseline, entries);
  const results = report.results.map((result) => {
    const entry = entryOf(result);
    return { ...result, standing: standingOf(result, entry, report), acceptance: entry?.reason };
  });
  const others = [...new Set(baseline.entries.map(({ target }) => target))];
  const elsewhere = `The baseline has no entry for "${targetOf(report)}", only for "${others.join('", "')}". --target-name lets targets share entries.`;
  const isElsewhere = entries.length === 0 && others.length > 0 && results.some(({ standing }) => standing);
  const notes = [...(report.notes ?? []), ...(isElsewhere ? [elsewhere] : []), ...vanishedNotes(baseline, report)];
  return { ...report, baseline: baseline.path, results, notes: [...new Set(notes)] };
}

/** Whether the run would have met the tests of a file, if they were still there. */
export function coverageOf(baseline: Baseline, run: Run): (file: string | undefined) => boolean {
  const files = new Set(run.results.map((result) => fileOf(result, baseline)));
  return (file) => file === undefined || files.has(file) || !existsSync(resolve(dirname(baseline.path), file));
}

/** A test of YAML may have a result for each of its queries. */
export function sizesOf(baseline: Baseline, { results }: Run): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const result of new Map(results.map((it) => [it.id.replace(/ \(query \d+\)$/, ''), it])).values()) {
    const file = fileOf(result, baseline);
    if (file !== undefined) sizes.set(file, (sizes.get(file) ?? 0) + 1);
  }
  return sizes;
}

function vanishedNotes(baseline: Baseline, run: Run): string[] {
  if (run.isFiltered || run.shard || run.command === 'fuzz' || run.command === 'proxy') return [];
  const entries = entriesFor(baseline, run);
  const met = new Set(run.results.map(entryFinder(baseline, entries)));
  const [covers, sizes] = [coverageOf(baseline, run), sizesOf(baseline, run)];
  const listed = entries.filter((entry) => !met.has(entry) && covers(entry.file));
  const unlisted = (baseline.sizes ?? []).flatMap(({ file, tests }) => {
    const lost = tests - (sizes.get(file) ?? 0) - listed.filter((entry) => entry.file === file).length;
    return lost > 0 && covers(file) ? `${plural(lost, 'test')} of ${file}` : [];
  });
  const all = [...listed.map(({ test }) => test), ...unlisted];
  const more = all.length > NAMED_VANISHED ? ` and ${all.length - NAMED_VANISHED} more` : '';
  return all.length === 0 ? [] : [`Vanished since the baseline: ${all.slice(0, NAMED_VANISHED).join(', ')}${more}.`];
}

function standingOf(result: ReportedResult, entry: BaselineEntry | undefined, run: Run): Standing | undefined {
  const listedAsFailing = entry?.verdict === 'mismatch' || entry?.verdict === 'known';
  switch (outcomeOf(result)) {
    case 'passed':
      return entry && !stillHolds(result, entry, run) ? 'fixed' : undefined;
    case 'failed':
      if (!listedAsFailing) return 'new-failure';
      return entry.verdict === result.verdict && failsAsListed(result, entry) ? 'accepted' : 'changed-failure';
    case 'skipped':
      if (!entry) return 'newly-skipped';
      return listedAsFailing ? 'changed-failure' : 'accepted';
  }
}

function failsAsListed(result: Result, { difference, digest }: BaselineEntry): boolean {
  if (difference !== undefined) return difference === digestOfDifference(result);
  return digest === undefined || digest === digestOfMessages(result);
}

/**
 * Two targets that are free to differ agree on some days, and a known divergence passes without `--fail-on known`.
 * Neither is a fix, and must not make a gate flicker.
 */
export function stillHolds({ verdict }: Result, entry: BaselineEntry, { command }: Run): boolean {
  return verdict === entry.verdict || (command !== 'run' && entry.verdict === 'undetermined' && verdict === 'match');
}
