import {
  executedNothing,
  headlineOf,
  isRegression,
  labelOf,
  mostUrgentFirst,
  notesOf,
  type Report,
  type ReportedResult,
} from './report.ts';
import { coverageLine, OUTCOMES } from './summary.ts';
import { formatResult, type TerminalOptions } from './terminal.ts';
import { logSafe, plural, printable, titleOf, truncate } from './text.ts';

export interface TerminalReportOptions extends TerminalOptions {
  /** Shows every result that is no plain match. */
  readonly verbose?: boolean;
}

const SHOWN_IN_FULL = 100;
const SHOWN_REASONS = 8;

/** All that a run prints ahead of its closing line. */
export function formatTerminalReport(report: Report, options: TerminalReportOptions = {}): string {
  const { results, baseline } = report;
  const shown = mostUrgentFirst(
    results.filter((it) => isRegression(it) || (options.verbose && it.verdict !== 'match')),
  );
  const inFull = options.verbose ? shown.length : SHOWN_IN_FULL;
  const accepted = results.filter(({ standing }) => standing === 'accepted').length;
  const lines = [
    ...shown.slice(0, inFull).map((result) => `${formatResult(result, report, options)}\n`),
    ...shown.slice(inFull).map((result) => `${labelOf(result).toUpperCase()} ${titleOf(result)}`),
    ...tally(results.filter(({ verdict }) => OUTCOMES[verdict] === 'skipped' || verdict === 'known')),
    ...results.filter((it) => options.verbose && it.isUnconfirmed).map((it) => `UNCONFIRMED ${titleOf(it)}`),
    ...notesOf(report),
    coverageLine(report.summary, report.coverage),
  ].filter((line) => line !== undefined);
  if (baseline !== undefined && !executedNothing(report)) {
    const advice = results.some(isRegression) ? ' --update-baseline accepts them.' : '';
    lines.push(`${headlineOf(report)} (${printable(baseline)} accepts ${plural(accepted, 'result')}).${advice}`);
  }
  return logSafe(lines.map((line) => `${line}\n`).join(''));
}

/** The commonest reasons for which results were not judged, or were excused. */
function tally(results: readonly ReportedResult[]): string[] {
  const counts = new Map<string, number>();
  for (const { verdict, divergence, reason } of results) {
    const text = `${verdict}: ${truncate(printable(divergence ?? reason ?? 'no reason given'), 160)}`;
    counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const commonest = [...counts].sort(([, a], [, b]) => b - a);
  const others = commonest.slice(SHOWN_REASONS).reduce((sum, [, count]) => sum + count, 0);
  const listed = commonest.slice(0, SHOWN_REASONS);
  if (others > 0) listed.push(['for other reasons, which --verbose shows', others]);
  return listed.map(([text, count]) => `${String(count).padStart(5)} ${text}`);
}
