import { RELEASES } from '../compare/index.ts';
import { headlineOf, isRegression, labelOf, notesOf, reportOf, type Report, type ReportedResult } from './report.ts';
import type { Problem, Run } from './result.ts';
import { logSafe, plural, printable, titleOf } from './text.ts';
import { widthOf } from './width.ts';

/** A longer run shows its notices and its passing queries only as counts. */
const SHORT_RUN = 20;

const COLORS = { error: 31, warning: 33, notice: 2 };

export function sentenceOf({ message, releases }: Problem): string {
  return releases ? `${message} (on ${releases.join(', ')})` : message;
}

function problemLines(problem: Problem, file: string | undefined, color: boolean): string[] {
  const { severity, name, line, column, length, excerpt, suggestion } = problem;
  const paint = (text: string): string => (color ? `\u001b[${COLORS[severity]}m${text}\u001b[0m` : text);
  const [characters, at] = [[...excerpt.text], column - excerpt.column];
  const shown = (from: number, to?: number): string =>
    printable(characters.slice(from, to).join('').replaceAll('\t', ' '));
  const gutter = ' '.repeat(String(line).length);
  return [
    `${printable(file ?? '')}:${line}:${column}: ${paint(severity)}: ${printable(sentenceOf(problem))} [${name}]`,
    `  ${line} │ ${shown(0)}`,
    `  ${gutter} │ ${' '.repeat(widthOf(shown(0, at)))}${paint('^'.repeat(Math.max(1, widthOf(shown(at, at + length)))))}`,
    ...(suggestion ? [`  ${gutter} = ${printable(suggestion)}`] : []),
  ];
}

function tally(names: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([name, count]) => `${printable(name)} (${count})`)
    .join(', ');
}

/** The results of `check`, as a compiler would print them. */
export function formatProblems(run: Run | Report, { color = false, verbose = false } = {}): string {
  const report = reportOf(run);
  const { results, baseline } = report;
  const showsAll = verbose || results.length <= SHORT_RUN;
  const linesOf = (result: ReportedResult): string[] => {
    const { problems = [], firstRelease, standing, file, reason } = result;
    if (standing === 'accepted' && !verbose) return [];
    const shown = problems.filter(({ severity }) => showsAll || severity !== 'notice');
    const isNew = firstRelease !== undefined && firstRelease !== RELEASES[0];
    if (!showsAll && !isNew && shown.length === 0 && !isRegression(result)) return [];
    const remark = reason ?? (firstRelease ? `first accepted by ${firstRelease}` : 'no release accepts it');
    return [
      `${labelOf(result).toUpperCase()} ${titleOf(result)}: ${printable(remark)}`,
      ...shown.flatMap((problem) => problemLines(problem, file, color)),
      ...(shown.length > 0 ? [''] : []),
    ];
  };
  const problems = results.flatMap((result) => result.problems ?? []);
  const named = (severity: string): string[] => problems.flatMap((it) => (it.severity === severity ? it.name : []));
  const tallies = {
    Errors: named('error'),
    Warnings: named('warning'),
    [showsAll ? 'Notices' : 'Notices, which --verbose shows']: named('notice'),
    'First accepted by': results.flatMap(({ firstRelease }) => firstRelease ?? []),
    Skipped: results.flatMap(({ reason }) => reason ?? []),
  };
  const accepted = plural(results.filter(({ standing }) => standing === 'accepted').length, 'result');
  const lines = [
    ...results.flatMap(linesOf),
    ...Object.entries(tallies).flatMap(([title, names]) => (names.length > 0 ? `${title}: ${tally(names)}` : [])),
    ...notesOf(report),
    ...(baseline === undefined ? [] : [`${headlineOf(report)} (${printable(baseline)} accepts ${accepted}).`]),
  ];
  return logSafe(lines.map((line) => `${line}\n`).join(''));
}
