import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { MAX_DIFFERENCES, type DifferenceKind, type Verdict } from '../compare/index.ts';
import type { Report, Standing } from './report.ts';
import type { Result, Run, Side } from './result.ts';
import { OUTCOMES } from './summary.ts';

/** A result that does not pass, and that the team has accepted. */
export interface BaselineEntry {
  /** See `targetOf`. */
  readonly target: string;
  readonly test: string;
  readonly verdict: Verdict;
  readonly kinds?: readonly DifferenceKind[];
  /** Tells one failure of a test from another. */
  readonly digest?: string;
  /** Relative to the baseline. Tells a test that was deleted from one that was not run. */
  readonly file?: string;
}

export interface Baseline {
  readonly path: string;
  readonly entries: readonly BaselineEntry[];
}

/** What a run was made on, without the address, which differs from machine to machine. */
export function targetOf({ command, primary, shadow }: Run): string {
  const key = ({ name, version }: Side): string =>
    `${/^(engine|jars|docker)(:(?!\/)|$)/.exec(name)?.[1] ?? 'elasticsearch'} ${version ?? ''}`.trim();
  return command === 'run' ? key(shadow) : `${key(primary)} against ${key(shadow)}`;
}

export function holdAgainst(report: Report, baseline: Baseline): Report {
  const entryOf = entryFinder(baseline, report);
  const results = report.results.map((result) => ({
    ...result,
    standing: standingOf(result, entryOf(result), report),
  }));
  return { ...report, baseline: baseline.path, results };
}

/** An id begins with a path from the folder in which the command ran, so a test is first sought by its file. */
function entryFinder(baseline: Baseline, run: Run): (result: Result) => BaselineEntry | undefined {
  const target = targetOf(run);
  const entries = baseline.entries.filter((entry) => entry.target === target);
  const placeOf = (id: string, file?: string): string =>
    file === undefined ? id : `${file} ${id.slice(Math.max(0, id.indexOf(`${basename(file)}#`)))}`;
  const byPlace = new Map(entries.map((entry) => [placeOf(entry.test, entry.file), entry]));
  const byId = new Map(entries.map((entry) => [entry.test, entry]));
  return (result) => byPlace.get(placeOf(result.id, fileOf(result, baseline))) ?? byId.get(result.id);
}

function fileOf({ file }: Result, { path }: Baseline): string | undefined {
  return file && relative(dirname(path), file).replaceAll(sep, '/');
}

/**
 * Lists what does not pass in this run. Entries stay for other targets and for tests that still exist but were not
 * run: all of them if the run was a selection, else those in other files.
 */
export function updatedBaseline(baseline: Baseline, run: Run, isSelection: boolean): Baseline {
  const target = targetOf(run);
  const folder = dirname(baseline.path);
  const entryOf = entryFinder(baseline, run);
  const results = [...new Map(run.results.map((result) => [result.id, result])).values()];
  const resultOf = new Map(results.map((result) => [entryOf(result), result]));
  const files = new Set(results.map((result) => fileOf(result, baseline)));
  const stays = (entry: BaselineEntry): boolean => {
    if (entry.target !== target) return true;
    const result = resultOf.get(entry);
    if (result) return agreesByChance(result, entry, run);
    return (
      isSelection || (entry.file !== undefined && !files.has(entry.file) && existsSync(resolve(folder, entry.file)))
    );
  };
  const fresh = results
    .filter(({ verdict }) => OUTCOMES[verdict] !== 'passed')
    .map((result) => ({
      target,
      test: result.id,
      verdict: result.verdict,
      ...failureOf(result, run),
      file: fileOf(result, baseline),
    }));
  return { path: baseline.path, entries: [...baseline.entries.filter(stays), ...fresh] };
}

function standingOf(result: Result, entry: BaselineEntry | undefined, run: Run): Standing | undefined {
  const listedAsFailing = entry?.verdict === 'mismatch';
  switch (OUTCOMES[result.verdict]) {
    case 'passed':
      return entry && !agreesByChance(result, entry, run) ? 'fixed' : undefined;
    case 'failed':
      if (!listedAsFailing) return 'new-failure';
      return entry.digest === failureOf(result, run).digest ? 'accepted' : 'changed-failure';
    case 'skipped':
      if (!entry) return 'newly-skipped';
      return listedAsFailing ? 'changed-failure' : 'accepted';
  }
}

/** Two targets that are free to differ agree on some days. That is no fix, and must not make a gate flicker. */
function agreesByChance({ verdict }: Result, entry: BaselineEntry, { command }: Run): boolean {
  return command !== 'run' && entry.verdict === 'undetermined' && verdict === 'match';
}

/** Leaves out what depends on the order of unordered rows: their positions, and which ones a full list holds. */
function failureOf({ verdict, differences }: Result, { command }: Run): Pick<BaselineEntry, 'kinds' | 'digest'> {
  // The id of a finding is its cause, which each seed shows by another query.
  if (verdict !== 'mismatch' || command === 'fuzz') return {};
  const kinds = [...new Set(differences.map(({ kind }) => kind))].sort();
  const isFull = differences.length >= MAX_DIFFERENCES;
  const facts = differences.map(({ kind, message }) => (isFull || kind === 'order' ? kind : `${kind} ${message}`));
  const digest = createHash('sha256').update([...new Set(facts)].sort().join('\n'));
  return { kinds, digest: digest.digest('hex').slice(0, 12) };
}
