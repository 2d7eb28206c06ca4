import { VERDICTS } from '../compare/index.ts';
import { assessmentOf, byDirection } from './causes/assessment.ts';
import { extentOf, remarksOn, type Cause } from './causes/causes.ts';
import { headingOf, SLOWER } from './causes/direction.ts';
import { speedSentence } from './causes/speed.ts';
import { worstFirst } from './causes/worst-first.ts';
import { reasonsTable, speedTable } from './html/tables.ts';
import { markup } from './markup.ts';
import {
  closingLine,
  executedNothing,
  hasFailed,
  headlineOf,
  isRegression,
  labelOf,
  notesOf,
  subjectOf,
  type Report,
  type ReportedResult,
} from './report.ts';
import { coverageLine } from './summary.ts';
import { formatResult } from './terminal.ts';
import { plural, titleOf, truncate } from './text.ts';

/** GitHub takes 65,536 characters in a comment. Bytes are never fewer. */
const MAX_BYTES = 60_000;
const MAX_RESULT_LENGTH = 6000;
const OPEN_RESULTS = 3;
const SHOWN = { queries: 20, reasons: 10, speeds: 10 };

/** A part of the list, which is left out as a whole if it does not fit. */
interface Item {
  readonly section: string;
  readonly block: () => string;
}

/**
 * For a pull request or a job summary. Users' text stands only in fenced blocks and in `<code>` within HTML blocks,
 * where neither Markdown nor @mentions are read.
 */
export function formatMarkdown(report: Report): string {
  const blocks = headBlocks(report);
  const items = itemsOf(report);
  let bytes = Buffer.byteLength(blocks.join('\n\n'));
  for (const [at, { section, block }] of items.entries()) {
    const text = (section === items[at - 1]?.section ? '' : `### ${section}\n\n`) + block();
    bytes += Buffer.byteLength(text) + 2;
    if (bytes > MAX_BYTES) {
      blocks.push(`${plural(items.length - at, 'more result')} did not fit; report.html has them all.`);
      break;
    }
    blocks.push(text);
  }
  return `${blocks.join('\n\n')}\n`;
}

function code(text: string): string {
  return markup`<p><code>${truncate(text, 2000)}</code></p>`.text;
}

function headBlocks(report: Report): string[] {
  const { summary } = report;
  const { answer, forecast, wrongAnswers, causes, coverage, unjudged, speeds } = assessmentOf(report);
  const table = (rows: readonly (readonly (string | number)[])[]): string =>
    rows.map((row) => `| ${row.join(' | ')} |`).join('\n');
  const directions = byDirection(causes).map(({ direction, extent }) => [headingOf(direction, report), extent]);
  const speed = speedSentence(speeds);
  return [
    `## ${hasFailed(report) || executedNothing(report) ? '❌' : '✅'} esql-parity: ${headlineOf(report)}`,
    markup`<p><code>${truncate(subjectOf(report), 500)}</code>: ${closingLine(report)}</p>`.text,
    answer && markup`<p><b>${answer}</b></p>`.text,
    forecast && markup`<p>${forecast}</p>`.text,
    directions.length > 0 && table([['Direction', 'Extent'], ['---', '---'], ...directions]),
    table([VERDICTS, VERDICTS.map(() => '--:'), VERDICTS.map((it) => summary[it])]),
    ...[...wrongAnswers, ...notesOf(report)].map(code),
    coverageLine(summary, report.coverage),
    unjudged.length > 0
      ? markup`<details><summary>${coverage}</summary>${reasonsTable(unjudged.slice(0, SHOWN.reasons))}</details>`.text
      : coverage,
    speed && markup`<details><summary>${speed}</summary>${speedTable(speeds.slice(0, SHOWN.speeds))}</details>`.text,
  ].filter((block) => typeof block === 'string');
}

/** Changes since a baseline are listed one by one, and so is whatever has no cause. */
function itemsOf(report: Report): Item[] {
  const { causes } = assessmentOf(report);
  const explained = new Set(causes.flatMap(({ results, direction }) => (direction === SLOWER ? [] : results)));
  const isChange = (result: ReportedResult): boolean =>
    isRegression(result) && (report.baseline !== undefined || !explained.has(result));
  const all = worstFirst(report);
  const single =
    (section: string, isOpen: boolean) =>
    (result: ReportedResult, at: number): Item => ({
      section,
      block: () =>
        details(
          markup`<b>${labelOf(result)}</b> <code>${truncate(titleOf(result), 300)}</code>`.text,
          fenced(result, report),
          isOpen && at < OPEN_RESULTS,
        ),
    });
  return [
    ...all
      .filter(isChange)
      .map(single(report.baseline === undefined ? 'Mismatches' : 'Changes since the baseline', true)),
    ...causes.map((cause, at) => ({
      section: headingOf(cause.direction, report),
      block: () => causeBlock(cause, report, at === 0),
    })),
    ...all
      .filter((it) => !isChange(it) && !explained.has(it) && it.differences.length > 0)
      .map(single('Accepted by the baseline', false)),
  ];
}

function causeBlock(cause: Cause, report: Report, isOpen: boolean): string {
  const { title, results } = cause;
  const names = results
    .slice(0, SHOWN.queries)
    .map((result) => markup`<li><code>${truncate(titleOf(result), 200)}</code></li>`);
  const more = results.length > names.length && markup`<li>and ${results.length - names.length} more</li>`;
  const example = cause.direction === SLOWER ? [] : [fenced(results[0], report)];
  const body = [...remarksOn(cause, report).map(code), ...example, markup`<ul>${names}${more}</ul>`.text];
  return details(markup`<b>${extentOf(cause)}</b> <code>${title}</code>`.text, body.join('\n\n'), isOpen);
}

function fenced(result: ReportedResult, report: Report): string {
  const text = truncate(formatResult(result, report), MAX_RESULT_LENGTH);
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}text\n${text}\n${fence}`;
}

function details(summary: string, body: string, isOpen: boolean): string {
  return `<details${isOpen ? ' open' : ''}><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}
