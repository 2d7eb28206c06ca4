import { join } from 'node:path';
import { VERDICTS, type SideName } from '../compare/index.ts';
import { targetOf } from './baseline/baseline.ts';
import { countWrongAnswers } from './causes/assessment.ts';
import { unjudgedOf } from './causes/coverage.ts';
import { readIfPresent } from './files.ts';
import type { Report, ReportedResult } from './report.ts';
import type { Basis } from './result.ts';
import { emptySummary } from './summary.ts';
import { printable } from './text.ts';

const NAMED_MISSING = 20;

/** Reads `report.json` in each folder, or the given JSON files, as one report. */
export async function readReports(paths: readonly string[]): Promise<Report> {
  const { parseReport } = await import('./json/parse.ts');
  const shards: Shard[] = [];
  for (const given of paths) {
    const path = given.endsWith('.json') ? given : join(given, 'report.json');
    const text = await readIfPresent(path);
    if (text === undefined) throw new Error(`there is no ${path}; --report DIR writes one`);
    shards.push({ path, report: parseReport(text, path) });
  }
  return merge(shards);
}

interface Shard {
  readonly path: string;
  readonly report: Report;
}

function merge(shards: readonly Shard[]): Report {
  const [first] = shards;
  const describe = ({ report }: Shard): string => printable(`a ${report.command} on ${targetOf(report)}`);
  const summary = emptySummary();
  const results = new Map<string, { readonly path: string; readonly result: ReportedResult }>();
  for (const shard of shards) {
    const { path, report } = shard;
    if (describe(shard) !== describe(first)) {
      throw new Error(`${path} is of ${describe(shard)}, but ${first.path} is of ${describe(first)}`);
    }
    for (const verdict of VERDICTS) summary[verdict] += report.summary[verdict];
    for (const result of report.results) {
      const earlier = results.get(result.id);
      // Shards of a fuzz run may well make the same finding. Shards of a suite share no test.
      if (earlier && (report.command === 'run' || report.command === 'diff')) {
        throw new Error(`${printable(result.id)} is in both ${earlier.path} and ${path}: give each shard once`);
      }
      if (!earlier || (result.verdict === 'mismatch' && earlier.result.verdict !== 'mismatch')) {
        results.set(result.id, { path, result });
      }
    }
  }
  checkIsWhole(shards);
  const reports = shards.map(({ report }) => report);
  const notes = [...new Set(reports.flatMap((report) => report.notes ?? []))];
  const wrongAnswers = (side: SideName): number => reports.reduce((sum, it) => sum + countWrongAnswers(it)[side], 0);
  const isFiltered = reports.some((report) => report.isFiltered) || undefined;
  const baseline = shards.map(({ report }) => report.baseline).find((path) => path !== undefined);
  const judged = (basis: Basis): number => shards.reduce((sum, { report }) => sum + (report.coverage?.[basis] ?? 0), 0);
  const coverage = first.report.coverage && { whole: judged('whole'), sample: judged('sample') };
  return {
    ...first.report,
    shard: undefined,
    isFiltered,
    unjudged: reports.flatMap(unjudgedOf),
    wrongAnswers: { primary: wrongAnswers('primary'), shadow: wrongAnswers('shadow') },
    timings: reports.flatMap((report) => report.timings ?? []),
    notes,
    summary,
    coverage,
    baseline,
    results: [...results.values()].map(({ result }) => result),
  };
}

/** A job that crashed leaves no report, and the others alone would pass. */
function checkIsWhole(shards: readonly Shard[]): void {
  const parts = shards.flatMap(({ report }) => report.shard ?? []);
  for (const count of new Set(parts.map((part) => part.count))) {
    const given = new Set(parts.filter((part) => part.count === count).map(({ index }) => index));
    if (given.size === count) continue;
    const indices = Array.from({ length: Math.min(count, given.size + NAMED_MISSING) }, (_, at) => at + 1);
    const missing = indices.filter((index) => !given.has(index)).map((index) => `${index}/${count}`);
    throw new Error(`the report of ${count - given.size} of the ${count} shards is missing: ${missing.join(', ')}`);
  }
}
