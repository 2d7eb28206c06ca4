import { basename, dirname, relative, sep } from 'node:path';
import type { DifferenceKind, Verdict } from '../../compare/index.ts';
import type { Result, Run, Side } from '../result.ts';

/** A result that does not pass, and that the team has accepted. */
export interface BaselineEntry {
  /** See `targetOf`. */
  readonly target: string;
  readonly test: string;
  readonly verdict: Verdict;
  readonly kinds?: readonly DifferenceKind[];
  /** Tells one failure of a test from another. An entry from a file of format 1 has `digest` instead. */
  readonly difference?: string;
  readonly digest?: string;
  /** Relative to the baseline. Tells a test that was deleted from one that was not run. */
  readonly file?: string;
  /** Why it is accepted, in the user's words. */
  readonly reason?: string;
}

/** How many tests a file had, which shows that one has vanished although it passed. */
export interface FileSize {
  readonly file: string;
  readonly tests: number;
}

export interface Baseline {
  readonly path: string;
  readonly entries: readonly BaselineEntry[];
  readonly sizes?: readonly FileSize[];
  readonly isFormat1?: boolean;
}

/** What a run was made on: the name that the user gave it, or else all but the address, which differs by machine. */
export function targetOf({ command, primary, shadow, targetName }: Run): string {
  const key = ({ name, version }: Side): string =>
    `${/^(engine|jars|docker)(:(?!\/)|$)/.exec(name)?.[1] ?? 'elasticsearch'} ${version ?? ''}`.trim();
  return (
    targetName ?? (command === 'run' || command === 'check' ? key(shadow) : `${key(primary)} against ${key(shadow)}`)
  );
}

/** When format 1 was written, the engine was one of two releases. */
export function upgraded(baseline: Baseline, run: Run): Baseline {
  const target = targetOf(run);
  if (!baseline.isFormat1 || baseline.entries.some((entry) => entry.target === target)) return baseline;
  const former = (side: Side): Side =>
    /^engine(:9)?$/.test(side.name) ? { ...side, version: side.version?.startsWith('9') ? '9.4.0' : '8.19.21' } : side;
  const formerTarget = targetOf({ ...run, primary: former(run.primary), shadow: former(run.shadow) });
  return { ...baseline, entries: baseline.entries.map((it) => (it.target === formerTarget ? { ...it, target } : it)) };
}

/** An id begins with a path from the folder in which the command ran, so a test is first sought by its file. */
export function entryFinder(
  baseline: Baseline,
  entries: readonly BaselineEntry[],
): (result: Result) => BaselineEntry | undefined {
  const placeOf = (id: string, file?: string): string =>
    file === undefined ? id : `${file} ${id.slice(Math.max(0, id.indexOf(`${basename(file)}#`)))}`;
  const byPlace = new Map(entries.map((entry) => [placeOf(entry.test, entry.file), entry]));
  const byId = new Map(entries.map((entry) => [entry.test, entry]));
  return (result) => byPlace.get(placeOf(result.id, fileOf(result, baseline))) ?? byId.get(result.id);
}

export function entriesFor({ entries }: Baseline, run: Run): BaselineEntry[] {
  const target = targetOf(run);
  return entries.filter((entry) => entry.target === target);
}

export function fileOf({ file }: Result, { path }: Baseline): string | undefined {
  return file && relative(dirname(path), file).replaceAll(sep, '/');
}
