import { VERDICTS } from '../compare/index.ts';
import { markup } from './markup.ts';
import {
  hasFailed,
  closingLine,
  executedNothing,
  headlineOf,
  isRegression,
  labelOf,
  mostUrgentFirst,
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

/**
 * For a pull request or a job summary. Users' text stands only in fenced blocks and in `<code>` within HTML blocks,
 * where neither Markdown nor @mentions are read.
 */
export function formatMarkdown(report: Report): string {
  const { summary } = report;
  const blocks = [
    `## ${hasFailed(report) || executedNothing(report) ? '❌' : '✅'} esql-parity: ${headlineOf(report)}`,
    markup`<p><code>${truncate(subjectOf(report), 500)}</code>: ${closingLine(report)}</p>`.text,
    [VERDICTS, VERDICTS.map(() => '--:'), VERDICTS.map((it) => summary[it])]
      .map((row) => `| ${row.join(' | ')} |`)
      .join('\n'),
    ...notesOf(report).map((note) => markup`<p><code>${truncate(note, 2000)}</code></p>`.text),
    coverageLine(summary, report.coverage),
  ].filter((block) => block !== undefined);
  const listed = mostUrgentFirst(report.results).filter(
    (result) => isRegression(result) || result.differences.length > 0,
  );
  let bytes = Buffer.byteLength(blocks.join('\n\n'));
  for (const [at, result] of listed.entries()) {
    const section = sectionOf(result, report);
    const heading = at === 0 || section !== sectionOf(listed[at - 1], report) ? `### ${section}\n\n` : '';
    const block = heading + details(result, report, at < OPEN_RESULTS && isRegression(result));
    bytes += Buffer.byteLength(block) + 2;
    if (bytes > MAX_BYTES) {
      blocks.push(`${plural(listed.length - at, 'more result')} did not fit; report.html has them all.`);
      break;
    }
    blocks.push(block);
  }
  return `${blocks.join('\n\n')}\n`;
}

function sectionOf(result: ReportedResult, { baseline }: Report): string {
  if (isRegression(result)) return baseline === undefined ? 'Mismatches' : 'Changes since the baseline';
  return result.verdict === 'known' ? 'Known divergences' : 'Accepted by the baseline';
}

function details(result: ReportedResult, report: Report, isOpen: boolean): string {
  const text = truncate(formatResult(result, report), MAX_RESULT_LENGTH);
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const title = markup`<summary><b>${labelOf(result)}</b> <code>${truncate(titleOf(result), 300)}</code></summary>`;
  return `<details${isOpen ? ' open' : ''}>${title.text}\n\n${fence}text\n${text}\n${fence}\n\n</details>`;
}
