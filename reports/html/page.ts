import { createHash } from 'node:crypto';
import { VERDICTS } from '../../compare/index.ts';
import { assessmentOf } from '../causes/assessment.ts';
import { totalOf } from '../causes/coverage.ts';
import { worstFirst } from '../causes/worst-first.ts';
import { sentenceOfBug } from '../known.ts';
import { markup, Markup } from '../markup.ts';
import {
  executedNothing,
  gistOf,
  hasFailed,
  headlineOf,
  isRegression,
  labelOf,
  notesOf,
  subjectOf,
  type Report,
  type ReportedResult,
} from '../report.ts';
import { coverageLine } from '../summary.ts';
import { locationOf, number, plural, printable, truncate } from '../text.ts';
import { causesHtml, coverageHtml, speedHtml } from './assessment.ts';
import { chartsHtml, FEATURE_GROUPS, FEATURE_NOUNS } from './chart.ts';
import { renderDiffHtml } from './diff.ts';
import { PAGE_SCRIPT } from './script.ts';
import { PAGE_STYLES, REPORT_STYLES } from './styles.ts';

/** A result as the page's script reads it. */
interface Item {
  readonly label: string;
  readonly name: string;
  readonly place: string;
  readonly gist: string;
  readonly id: string;
  readonly isRegression: boolean;
  /** What the filters choose by, as `filter:value`. */
  readonly tags: readonly string[];
  readonly diff: string;
}

const FILTERS = { verdict: 'verdict', kind: 'difference', label: 'label', basis: 'basis', ...FEATURE_NOUNS };

const LIST = markup`<div class="list card"></div><button class="more" hidden></button>`;

/** One file that loads nothing from anywhere. */
export function formatHtml(report: Report): string {
  const results = worstFirst(report);
  const items = results.map((result) => itemOf(result, report));
  const positions = new Map(results.map((result, at) => [result, at]));
  const causes = assessmentOf(report).causes.map((cause) => cause.results.map((result) => positions.get(result)));
  const explained = new Set(causes.flat());
  const listsChanges = items.some(
    ({ isRegression }, at) => isRegression && (report.baseline !== undefined || !explained.has(at)),
  );
  const scriptHash = createHash('sha256').update(PAGE_SCRIPT).digest('base64');
  const data = JSON.stringify({ items, causes }).replaceAll('<', '\\u003c');
  const changes = report.baseline === undefined ? 'Mismatches' : `Changes since ${printable(report.baseline)}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>${headlineOf(report)} · esql-parity</title>
<style>${new Markup(PAGE_STYLES + REPORT_STYLES)}</style>
</head>
<body>
${headerHtml(report)}
<main>
<noscript><p>The list of results needs JavaScript. report.md and report.json, beside this page, do not.</p></noscript>
${listsChanges && markup`<section id="changes"><h2>${changes}</h2>${LIST}</section>`}
${causesHtml(report)}
${speedHtml(report)}
${coverageHtml(report)}
${chartsHtml(report.results)}
<section id="results" tabindex="-1">
<h2>All results <span class="legend" id="count" role="status"></span></h2>
<form class="filters" id="filters" role="search">
<input id="search" type="search" aria-label="Search" placeholder="Search queries, errors, values">
${filtersHtml(items)}
<button id="clear" type="button">Clear</button>
</form>
${LIST}
<p class="note">Keys: <kbd>/</kbd> searches, <kbd>Esc</kbd> leaves the search, <kbd>j</kbd> and <kbd>k</kbd> move, <kbd>Enter</kbd> opens.</p>
</section>
</main>
<script type="application/json" id="data">${new Markup(data)}</script>
<script>${new Markup(PAGE_SCRIPT)}</script>
</body>
</html>
`.text;
}

function headerHtml(report: Report): Markup {
  const { summary, results } = report;
  const totals = VERDICTS.map((verdict) => {
    const isListed = results.some((result) => result.verdict === verdict);
    return markup`<button class="card ${verdict}${summary[verdict] === 0 && ' none'}" data-tag="verdict:${verdict}"${!isListed && markup` disabled`}><b>${number(summary[verdict])}</b> ${verdict}</button>`;
  });
  const { answer, forecast, wrongAnswers, coverage } = assessmentOf(report);
  const sample =
    results.length < totalOf(report) && ` The lists and the chart hold ${plural(results.length, 'example')} of them.`;
  const remarks = [forecast ?? [], wrongAnswers, notesOf(report)]
    .flat()
    .map((text) => markup`<p class="remark">${text}</p>`);
  const tone = hasFailed(report) || executedNothing(report) ? 'mismatch' : summary.known > 0 ? 'known' : 'match';
  return markup`<header class="${tone}">
<p>esql-parity · ${subjectOf(report)}</p>
<h1>${headlineOf(report)}</h1>
${answer !== undefined && markup`<p class="answer">${answer}</p>`}
<p>${coverageLine(summary, report.coverage) ?? coverage}${sample}</p>
<div class="totals">${totals}</div>
${remarks}
</header>`;
}

function filtersHtml(items: readonly Item[]): Markup[] {
  const tags = [...new Set(items.flatMap((item) => item.tags))].sort();
  return Object.entries(FILTERS).flatMap(([filter, noun]) => {
    const options = tags
      .filter((tag) => tag.startsWith(`${filter}:`))
      .map((tag) => markup`<option value="${tag}">${tag.slice(filter.length + 1)}</option>`);
    if (options.length === 0) return [];
    return markup`<select id="${filter}" aria-label="Filter by ${noun}"><option value="">Any ${noun}</option>${options}</select>`;
  });
}

function itemOf(result: ReportedResult, report: Report): Item {
  const { verdict, differences, features, standing, divergence } = result;
  const query = printable((result.request?.query ?? '').replace(/\s+/g, ' '));
  const gist =
    verdict === 'match' && !standing
      ? query
      : printable(divergence === undefined ? gistOf(result) : sentenceOfBug(divergence));
  return {
    label: labelOf(result),
    name: printable(result.name),
    place: printable(locationOf(result) === result.name ? '' : (locationOf(result) ?? '')),
    gist:
      (standing === 'accepted' ? 'accepted: ' : '') +
      (result.isUnconfirmed ? 'unconfirmed: ' : '') +
      truncate(gist, 300),
    id: result.id,
    isRegression: isRegression(result),
    tags: [
      `verdict:${verdict}`,
      ...new Set(differences.map(({ kind }) => `kind:${kind}`)),
      ...(result.basis ? [`basis:${result.basis}`] : []),
      ...(result.labels ?? []).map((label) => `label:${printable(label)}`),
      ...FEATURE_GROUPS.flatMap((group) => (features?.[group] ?? []).map((name) => `${group}:${printable(name)}`)),
    ],
    diff: renderDiffHtml(result, report),
  };
}
