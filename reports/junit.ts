import { markup, type Markup } from './markup.ts';
import {
  gistOf,
  isRegression,
  labelOf,
  outcomeOf,
  STANDING_HINTS,
  subjectOf,
  type Report,
  type ReportedResult,
} from './report.ts';
import { formatResult } from './terminal.ts';
import { printable } from './text.ts';

/** One suite for each file. A test case fails exactly if it fails the run, so an accepted mismatch is skipped. */
export function formatJUnit(report: Report): string {
  const suites = new Map<string, ReportedResult[]>();
  for (const result of report.results) {
    const name = printable(result.file ?? report.command);
    if (!suites.has(name)) suites.set(name, []);
    suites.get(name)?.push(result);
  }
  const elements = [...suites].map(([name, results]) => {
    const cases = results.map((result) => testCase(result, name, report));
    const skipped = results.filter(isSkipped).length;
    return markup`  <testsuite name="${name}" ${totals(results)} skipped="${skipped}">\n${cases}  </testsuite>\n`;
  });
  const root = markup`<testsuites name="esql-parity ${subjectOf(report)}" ${totals(report.results)}>\n${elements}</testsuites>`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.text}\n`;
}

function isSkipped(result: ReportedResult): boolean {
  return !isRegression(result) && outcomeOf(result) !== 'passed';
}

function seconds(results: readonly ReportedResult[]): string {
  return (results.reduce((sum, { milliseconds = 0 }) => sum + milliseconds, 0) / 1000).toFixed(3);
}

function totals(results: readonly ReportedResult[]): Markup {
  return markup`tests="${results.length}" failures="${results.filter(isRegression).length}" errors="0" time="${seconds(results)}"`;
}

function testCase(result: ReportedResult, suite: string, report: Report): Markup {
  const file = result.file !== undefined && markup` file="${printable(result.file)}"`;
  const start = markup`    <testcase name="${printable(result.name)}" classname="${suite}"${file} time="${seconds([result])}"`;
  const outcome = outcomeElement(result, report);
  return outcome ? markup`${start}>\n      ${outcome}\n    </testcase>\n` : markup`${start}/>\n`;
}

function outcomeElement(result: ReportedResult, report: Report): Markup | undefined {
  const message = printable(`${labelOf(result)}: ${gistOf(result)}`);
  if (isRegression(result)) {
    return markup`<failure type="${labelOf(result)}" message="${message}">${formatResult(result, report)}</failure>`;
  }
  if (!isSkipped(result)) return undefined;
  return markup`<skipped message="${message}${result.standing && ` (${STANDING_HINTS[result.standing]})`}"/>`;
}
