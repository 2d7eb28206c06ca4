import { featuresOf, type Features } from '../compare/index.ts';
import { messageOf } from './contrast.ts';
import type { Result, Run, Summary } from './result.ts';
import { countOutcomes, OUTCOMES, summarize, type Outcome } from './summary.ts';
import { plural, printable, sideLabel } from './text.ts';

/** How a result stands to the baseline, the most urgent first. All but `accepted` fail the run. */
export const STANDINGS = ['new-failure', 'changed-failure', 'newly-skipped', 'fixed', 'accepted'] as const;
export type Standing = (typeof STANDINGS)[number];

export const STANDING_HINTS: Readonly<Record<Standing, string>> = {
  'new-failure': 'fails, and the baseline does not list it as failing',
  'changed-failure': 'no longer fails in the way that the baseline lists',
  'newly-skipped': 'is skipped, and the baseline does not list it',
  fixed: 'passes, but the baseline still lists it',
  accepted: 'is accepted by the baseline',
};

export interface ReportedResult extends Result {
  /** Missing without a baseline, and for a passing result that the baseline does not list. */
  readonly standing?: Standing;
  /** Why the baseline accepts it, in the user's words. */
  readonly acceptance?: string;
  /** A known divergence under `--fail-on known`. */
  readonly isFailing?: boolean;
  readonly features?: Features;
}

/** A run as every format shows it. */
export interface Report extends Run {
  readonly summary: Summary;
  /** The baseline file that the results were held against. */
  readonly baseline?: string;
  readonly failsOnKnown?: boolean;
  readonly results: readonly ReportedResult[];
}

export function reportOf(run: Run | Report): Report {
  return { ...run, summary: run.summary ?? summarize(run.results) };
}

export function withFeatures(report: Report): Report {
  const results = report.results.map((result) => ({
    ...result,
    features: result.features ?? featuresOf(result.request, [result.primary, result.shadow]),
  }));
  return { ...report, results };
}

/** For `--fail-on known`. */
export function failingOnKnown(report: Report): Report {
  const results = report.results.map((result) =>
    result.verdict === 'known' ? { ...result, isFailing: true } : result,
  );
  return { ...report, results, failsOnKnown: true };
}

export function outcomeOf({ verdict, isFailing }: ReportedResult): Outcome {
  return isFailing ? 'failed' : OUTCOMES[verdict];
}

/** Whether this result fails the run. */
export function isRegression(result: ReportedResult): boolean {
  return result.standing === undefined ? outcomeOf(result) === 'failed' : result.standing !== 'accepted';
}

type Counted = Pick<Report, 'summary' | 'failsOnKnown'>;

function countsOf({ summary, failsOnKnown }: Counted): Record<Outcome, number> {
  return countOutcomes(failsOnKnown ? { ...summary, mismatch: summary.mismatch + summary.known, known: 0 } : summary);
}

export function hasFailed(report: Report): boolean {
  return report.baseline === undefined ? countsOf(report).failed > 0 : report.results.some(isRegression);
}

export function closingLine(report: Counted): string {
  const { passed, failed, skipped } = countsOf(report);
  return `${passed} passed, ${failed} failed, ${skipped} skipped`;
}

/** The run's own notes, and those that follow from its results. */
export function notesOf({ notes = [], results }: Report): string[] {
  const unconfirmed = results.filter((result) => result.isUnconfirmed && outcomeOf(result) !== 'skipped').length;
  const doubt = `No real Elasticsearch has confirmed the expectation of ${plural(unconfirmed, 'test')} that ran. The reports mark them "unconfirmed", and --verbose lists them.`;
  return [...notes.map(printable), ...(unconfirmed > 0 ? [doubt] : [])];
}

export function executedNothing({ summary }: Report): boolean {
  const { passed, failed } = countOutcomes(summary);
  return passed + failed + summary.undetermined === 0;
}

export function labelOf({ standing, verdict }: ReportedResult): string {
  return standing === undefined || standing === 'accepted' ? verdict : standing.replace('-', ' ');
}

/** One line on why a result did not simply match. */
export function gistOf(result: ReportedResult): string {
  const { differences, reason, standing, verdict } = result;
  if (standing === 'fixed') return STANDING_HINTS.fixed;
  return differences.length > 0 ? `[${differences[0].kind}] ${messageOf(result, differences[0])}` : (reason ?? verdict);
}

export function mostUrgentFirst(results: readonly ReportedResult[]): ReportedResult[] {
  const rank = (result: ReportedResult): number => {
    if (isRegression(result)) return STANDINGS.indexOf(result.standing ?? 'new-failure');
    const rest = [
      result.verdict === 'mismatch',
      result.verdict === 'known',
      OUTCOMES[result.verdict] === 'skipped',
      true,
    ];
    return STANDINGS.length + rest.indexOf(true);
  };
  return results.toSorted((a, b) => rank(a) - rank(b));
}

export function headlineOf(report: Report): string {
  if (executedNothing(report)) return 'Nothing was executed';
  if (report.baseline === undefined) {
    const { mismatch, known } = report.summary;
    if (mismatch > 0) return plural(mismatch, 'mismatch');
    return known > 0 ? `No mismatches, ${plural(known, 'known wrong answer')}` : 'No mismatches';
  }
  const changes = report.results.filter(isRegression).length;
  return `${changes > 0 ? plural(changes, 'change') : 'No changes'} since the baseline`;
}

export function subjectOf({ command, primary, shadow }: Run): string {
  return command === 'run' || command === 'check'
    ? `${command} on ${sideLabel(shadow)}`
    : `${command} of ${sideLabel(primary)} against ${sideLabel(shadow)}`;
}
