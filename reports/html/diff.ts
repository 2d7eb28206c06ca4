import {
  isMultivalue,
  showCell,
  type Answer,
  type Cell,
  type Difference,
  type SideName,
  type Success,
} from '../../compare/index.ts';
import { excerptOf } from '../excerpt.ts';
import { markup, type Markup } from '../markup.ts';
import type { Result, Sides } from '../result.ts';
import { plural, printable, printableLines, requestLines, shellCommand, sideLabel, truncate } from '../text.ts';

const SHOWN = { rows: 20, columns: 30, differences: 10, values: 50, cellLength: 400 };

/** The query, the differences and both answers side by side. It has no script, and is styled by `PAGE_STYLES`. */
export function renderDiffHtml(result: Result, sides: Sides): string {
  const { request, reason, divergence, differences, reproduce, verdict } = result;
  const answers = (['primary', 'shadow'] as const).flatMap((side) => {
    const answer = result[side];
    if (!answer || verdict === 'match') return [];
    return markup`<section><h4>${sideLabel(sides[side])}</h4>${answerHtml(answer, side, differences)}</section>`;
  });
  return markup`<div class="diff">${[
    request && markup`<pre class="query">${requestLines(request).join('\n')}</pre>`,
    (result.times ?? result.labels ?? result.basis) && markup`<p class="note">${circumstancesOf(result, sides)}</p>`,
    reason !== undefined && markup`<p class="reason">${printableLines(reason).join('\n')}</p>`,
    divergence !== undefined && markup`<p class="reason">Known divergence <code>${printable(divergence)}</code></p>`,
    differences.length > 0 && differencesHtml(differences),
    answers.length > 0 && markup`<div class="sides">${answers}</div>`,
    reproduce && markup`<pre class="command">${shellCommand(reproduce)}</pre>`,
  ]}</div>`.text;
}

function circumstancesOf({ labels = [], times, basis, documents = 0 }: Result, sides: Sides): string {
  const durations = (['primary', 'shadow'] as const).flatMap((side) =>
    times?.[side] === undefined ? [] : `${sideLabel(sides[side])} took ${times[side]} ms`,
  );
  const sample = basis === 'sample' ? [`judged on a sample of ${plural(documents, 'document')}`] : [];
  return [...sample, ...(labels.length > 0 ? [`sent by ${printable(labels.join(', '))}`] : []), ...durations].join(
    ' · ',
  );
}

function differencesHtml(differences: readonly Difference[]): Markup {
  const items = differences
    .slice(0, SHOWN.differences)
    .map(({ kind, message }) => markup`<li><span class="kind">${kind}</span> ${printable(message)}</li>`);
  const unlisted = differences.length - items.length;
  return markup`<ul class="differences">${items}${unlisted > 0 && markup`<li class="note">and ${unlisted} more</li>`}</ul>`;
}

function answerHtml(answer: Answer, side: SideName, differences: readonly Difference[]): Markup {
  if (!answer.ok) {
    const reason = printableLines(answer.reason).join('\n');
    return markup`<pre class="failure"><b>${answer.status} ${printable(answer.type)}</b>\n${reason}</pre>`;
  }
  const warnings = answer.warnings.map((text) => {
    const differs = differences.some(({ kind, message }) => kind === 'warnings' && message.endsWith(`: ${text}`));
    return markup`<li>${marked(markup`${printable(text)}`, differs)}</li>`;
  });
  return markup`${[
    tableHtml(answer, side, differences),
    answer.partial && markup`<p class="note"><mark>partial result</mark></p>`,
    warnings.length > 0 && markup`<ul class="warnings">${warnings}</ul>`,
  ]}`;
}

function tableHtml(answer: Success, side: SideName, differences: readonly Difference[]): Markup {
  const { columns, markedColumns, rows, note } = excerptOf(answer, side, differences, SHOWN);
  const header = columns.map((at) => {
    const { name, type } = answer.columns[at];
    const title = markup`${printable(name)} <span class="type">${printable(type)}</span>`;
    return markup`<th scope="col">${marked(title, markedColumns.has(at))}</th>`;
  });
  const body = rows.map(({ position, cells, isMarked, markedCells }) => {
    const data = columns.map((at) => markup`<td>${marked(cellHtml(cells[at]), markedCells.has(at))}</td>`);
    return markup`<tr><th scope="row">${marked(markup`${position + 1}`, isMarked)}</th>${data}</tr>`;
  });
  const table = markup`<table><thead><tr><th scope="col">#</th>${header}</tr></thead><tbody>${body}</tbody></table>`;
  return markup`<div class="scroll">${table}</div>${note !== undefined && markup`<p class="note">${note}</p>`}`;
}

function marked(content: Markup, isMarked: boolean): Markup {
  return isMarked ? markup`<mark>${content}</mark>` : content;
}

/** Strings keep their quotes and lists their brackets, so null, "", "null" and [1] all look different. */
function cellHtml(cell: Cell): Markup {
  if (cell === null) return markup`<i class="null">null</i>`;
  if (!isMultivalue(cell)) return markup`${truncate(printable(showCell(cell)), SHOWN.cellLength)}`;
  const values = cell.slice(0, SHOWN.values).map((value, at) => [at > 0 && ', ', cellHtml(value)]);
  return markup`<b class="bracket">[</b>${values}${cell.length > SHOWN.values && ', …'}<b class="bracket">]</b>`;
}
