import { basename } from 'node:path';
import { assessmentOf, byDirection, type Assessment } from './causes/assessment.ts';
import { remarksOn, type Cause } from './causes/causes.ts';
import { breaks, headingOf } from './causes/direction.ts';
import { speedSentence } from './causes/speed.ts';
import { worstFirst } from './causes/worst-first.ts';
import { formatProblems } from './problems.ts';
import {
  executedNothing,
  headlineOf,
  isRegression,
  labelOf,
  notesOf,
  type Report,
  type ReportedResult,
} from './report.ts';
import { coverageLine } from './summary.ts';
import { formatResult, type TerminalOptions } from './terminal.ts';
import { logSafe, plural, printable, titleOf, truncate } from './text.ts';

export interface TerminalReportOptions extends TerminalOptions {
  /** Shows every result that is no plain match. */
  readonly verbose?: boolean;
}

const SHOWN = { inFull: 100, examples: 20, reasons: 8, breakingCauses: 15, otherCauses: 5 };

/** All that a run prints ahead of its closing line. What it comes to is last, where it stays on the screen. */
export function formatTerminalReport(report: Report, options: TerminalReportOptions = {}): string {
  if (report.command === 'check') return formatProblems(report, options);
  const { results, baseline } = report;
  const { verbose = false } = options;
  const assessment = assessmentOf(report);
  const shown = worstFirst(report).filter((it) => isRegression(it) || (verbose && it.verdict !== 'match'));
  const hasCauses = assessment.causes.some((cause) => cause.results.some(({ verdict }) => verdict === 'mismatch'));
  const inFull = verbose ? shown.length : hasCauses ? SHOWN.examples : SHOWN.inFull;
  const accepted = results.filter(({ standing }) => standing === 'accepted').length;
  const title = (result: ReportedResult): string => `${labelOf(result).toUpperCase()} ${titleOf(result)}`;
  const more =
    shown.length > inFull ? [`${plural(shown.length - inFull, 'more result')} like these; --verbose shows all.\n`] : [];
  const lines = [
    ...shown.slice(0, inFull).map((result) => `${formatResult(result, report, options)}\n`),
    ...(hasCauses && baseline === undefined ? more : shown.slice(inFull).map(title)),
    ...causeLines(report, assessment, verbose),
    ...coverageLines(report, assessment, verbose),
    ...results.filter((it) => verbose && it.isUnconfirmed).map((it) => `UNCONFIRMED ${titleOf(it)}`),
    ...notesOf(report),
    ...assessment.wrongAnswers,
    assessment.forecast,
    assessment.answer,
  ].filter((line) => line !== undefined);
  if (baseline !== undefined && !executedNothing(report)) {
    const advice = results.some(isRegression) ? ' --update-baseline accepts them.' : '';
    lines.push(`${headlineOf(report)} (${printable(baseline)} accepts ${plural(accepted, 'result')}).${advice}`);
  }
  return logSafe(lines.map((line) => `${line}\n`).join(''));
}

function counted(count: number, text: string): string {
  return `${String(count).padStart(5)} ${text}`;
}

function causeLines(report: Report, { causes }: Assessment, verbose: boolean): string[] {
  // The count keeps users' text off the start of a line, where a CI server reads `::` as a command.
  const linesOf = (cause: Cause, inFull: boolean): string[] => {
    const { count, requests, title, results, direction, divergence } = cause;
    const names = results
      .slice(0, verbose ? undefined : 3)
      .map((it) => truncate(titleOf({ ...it, file: it.file && basename(it.file) }), 60));
    const more = count > names.length ? ` and ${count - names.length} more` : '';
    const details = [...remarksOn(cause, report), ...(names.length > 0 ? [`In ${names.join(', ')}${more}`] : [])];
    return [
      counted(count, title + (requests === count ? '' : ` (${plural(requests, 'request')})`)),
      ...(inFull || breaks(direction) || divergence !== undefined ? details.map((line) => `      │ ${line}`) : []),
    ];
  };
  return byDirection(causes).flatMap(({ direction, causes: own, extent }) => {
    const listed = own.slice(0, verbose ? undefined : breaks(direction) ? SHOWN.breakingCauses : SHOWN.otherCauses);
    const rest = own.slice(listed.length);
    const others = counted(
      rest.reduce((sum, { count }) => sum + count, 0),
      `from ${plural(rest.length, 'other cause')}, which --verbose shows`,
    );
    return [
      `${headingOf(direction, report)}: ${extent}`,
      ...listed.flatMap((cause) => linesOf(cause, verbose)),
      ...(rest.length > 0 ? [others] : []),
      '',
    ];
  });
}

function coverageLines(
  report: Report,
  { unjudged, coverage, speeds, answer }: Assessment,
  verbose: boolean,
): (string | undefined)[] {
  const listed = unjudged.slice(0, verbose ? undefined : SHOWN.reasons);
  const others = unjudged.slice(listed.length).reduce((sum, { count }) => sum + count, 0);
  return [
    speedSentence(speeds),
    coverageLine(report.summary, report.coverage) ??
      (report.command !== 'run' && (answer ?? unjudged.length) ? coverage : undefined),
    ...listed.map(({ verdict, reason, count }) => counted(count, `${verdict}: ${reason}`)),
    others > 0 ? counted(others, 'for other reasons, which --verbose shows') : undefined,
  ];
}
