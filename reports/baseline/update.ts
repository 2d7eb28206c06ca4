import { outcomeOf } from '../report.ts';
import type { Result, Run } from '../result.ts';
import { entriesFor, entryFinder, fileOf, targetOf, upgraded, type Baseline, type BaselineEntry } from './baseline.ts';
import { digestOfDifference } from './digest.ts';
import { coverageOf, sizesOf, stillHolds } from './hold.ts';

/**
 * Lists what does not pass in this run. Entries stay for other targets and for tests that still exist but were not
 * run: all of them if the run was a selection, else those in other files.
 */
export function updatedBaseline(given: Baseline, run: Run, isSelection: boolean): Baseline {
  const baseline = upgraded(given, run);
  const target = targetOf(run);
  const entryOf = entryFinder(baseline, entriesFor(baseline, run));
  // A reason that was written for one release mostly holds for the next.
  const reasonOf = entryFinder(
    baseline,
    baseline.entries.filter(({ reason }) => reason !== undefined),
  );
  const results = [...new Map(run.results.map((result) => [result.id, result])).values()];
  const resultOf = new Map(results.map((result) => [entryOf(result), result]));
  const covers = coverageOf(baseline, run);
  const stays = (entry: BaselineEntry): boolean => {
    if (entry.target !== target) return true;
    const result = resultOf.get(entry);
    return result
      ? outcomeOf(result) === 'passed' && stillHolds(result, entry, run)
      : isSelection || !covers(entry.file);
  };
  const fresh = results
    .filter((result) => outcomeOf(result) !== 'passed')
    .map((result) => ({
      target,
      test: result.id,
      verdict: result.verdict,
      ...failureOf(result, run),
      file: fileOf(result, baseline),
      reason: (entryOf(result) ?? reasonOf(result))?.reason,
    }));
  const sizes = [
    ...(baseline.sizes ?? []).filter(({ file }) => isSelection || !covers(file)),
    ...(isSelection ? [] : [...sizesOf(baseline, run)].map(([file, tests]) => ({ file, tests }))),
  ];
  return { path: baseline.path, entries: [...baseline.entries.filter(stays), ...fresh], sizes };
}

function failureOf(result: Result, { command }: Run): Pick<BaselineEntry, 'kinds' | 'difference'> {
  // The id of a finding is its cause, which each seed shows by another query.
  if (outcomeOf(result) !== 'failed' || command === 'fuzz') return {};
  return {
    kinds: [...new Set(result.differences.map(({ kind }) => kind))].sort(),
    difference: digestOfDifference(result),
  };
}
