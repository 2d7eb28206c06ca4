import type { Answer, SideName, Success } from '../../compare/index.ts';
import { messageOf, visible } from '../contrast.ts';
import { excerptOf } from '../excerpt.ts';
import { knownLines } from '../known.ts';
import { markup, type Markup } from '../markup.ts';
import type { Result, Sides } from '../result.ts';
import { commandLine, plural, printable, printableLines, requestLines, sideLabel } from '../text.ts';

const SHOWN = { rows: 20, columns: 30, differences: 10, cellLength: 200 };
/** A longer cell that differs takes several lines, so that all of it is on the screen. */
const WRAPPED_LENGTH = 24;

/** The query, the differences and both answers side by side. It needs `PAGE_STYLES` and `DIFF_SCRIPT`. */
export function renderDiffHtml(result: Result, sides: Sides): string {
  const { request, reason, differences, reproduce, moreCommands = [], data, folder, verdict } = result;
  const answers = (['primary', 'shadow'] as const).flatMap((side) => {
    const answer = result[side];
    if (!answer || verdict === 'match') return [];
    return markup`<section><h4>${sideLabel(sides[side])}</h4>${answerHtml(answer, side, result)}</section>`;
  });
  const [circumstances, known] = [circumstancesOf(result, sides), knownLines(result, sides)];
  return markup`<div class="diff">${[
    request && copyable('query', requestLines(request).join('\n'), request.query),
    circumstances !== '' && markup`<p class="note">${circumstances}</p>`,
    reason !== undefined && markup`<p class="reason">${printableLines(reason).join('\n')}</p>`,
    known.length > 0 && markup`<p class="reason bug">${known.join('\n')}</p>`,
    differences.length > 0 && differencesHtml(result),
    answers.length > 0 && markup`<div class="sides">${answers}</div>`,
    data !== undefined &&
      markup`<section><h4>Data</h4>${copyable('data', printableLines(data).join('\n'), data)}</section>`,
    [reproduce ?? [], ...moreCommands].map((words) => words.length > 0 && commandHtml(words)),
    folder !== undefined &&
      markup`<p class="note">Its bug report, its test and all its data are in <a href="${folder.split('/').map(encodeURIComponent).join('/')}/">${printable(folder)}</a>.</p>`,
  ]}</div>`.text;
}

export function commandHtml(words: readonly string[]): Markup {
  return copyable('command', commandLine(words), commandLine(words));
}

/** What is shown has escapes for what cannot be seen. What is copied has not. */
function copyable(kind: string, shown: string, text: string): Markup {
  return markup`<div class="copyable"><pre class="${kind}">${shown}</pre><button aria-label="Copy the ${kind}" data-copy="${printable(JSON.stringify(text))}">Copy</button></div>`;
}

function circumstancesOf({ labels = [], times, basis, documents = 0, requests = 1 }: Result, sides: Sides): string {
  const durations = (['primary', 'shadow'] as const).flatMap((side) =>
    times?.[side] === undefined ? [] : `${sideLabel(sides[side])} took ${times[side]} ms`,
  );
  const facts = [
    basis === 'sample' && `judged on a sample of ${plural(documents, 'document')}`,
    requests > 1 && plural(requests, 'request'),
    labels.length > 0 && `sent by ${printable(labels.join(', '))}`,
  ];
  return [...facts.filter(Boolean), ...durations].join(' · ');
}

function differencesHtml(result: Result): Markup {
  const items = result.differences
    .slice(0, SHOWN.differences)
    .map((it) => markup`<li><span class="kind">${it.kind}</span> ${messageOf(result, it)}</li>`);
  const unlisted = result.differences.length - items.length;
  return markup`<ul class="differences">${items}${unlisted > 0 && markup`<li class="note">and ${unlisted} more</li>`}</ul>`;
}

function answerHtml(answer: Answer, side: SideName, result: Result): Markup {
  if (!answer.ok) {
    const reason = printableLines(answer.reason).join('\n');
    return markup`<pre class="failure"><b>${answer.status} ${printable(answer.type)}</b>\n${reason}</pre>`;
  }
  const warnings = answer.warnings.map((text) => {
    const differs = result.differences.some(
      ({ kind, message }) => kind === 'warnings' && message.endsWith(`: ${text}`),
    );
    return markup`<li>${marked(markup`${visible(text)}`, differs)}</li>`;
  });
  return markup`${[
    tableHtml(answer, side, result),
    answer.partial && markup`<p class="note"><mark>partial result</mark></p>`,
    warnings.length > 0 && markup`<ul class="warnings">${warnings}</ul>`,
  ]}`;
}

function tableHtml(answer: Success, side: SideName, result: Result): Markup {
  const { columns, rows, note } = excerptOf(answer, side, result, SHOWN);
  const header = columns.map(
    ({ text, type, isMarked }) =>
      markup`<th scope="col">${marked(markup`${text} <span class="type">${type}</span>`, isMarked)}</th>`,
  );
  const body = rows.map((row) => {
    // Strings keep their quotes and lists their brackets, so null, "", "null" and [1] all look different.
    const data = row.cells.map(
      ({ text, isMarked }) =>
        markup`<td${isMarked && text.length > WRAPPED_LENGTH && markup` class="long"`}>${marked(text === 'null' ? markup`<i class="null">null</i>` : markup`${text}`, isMarked)}</td>`,
    );
    return markup`<tr><th scope="row">${marked(markup`${row.text}`, row.isMarked)}</th>${data}</tr>`;
  });
  const table = markup`<table><thead><tr><th scope="col">#</th>${header}</tr></thead><tbody>${body}</tbody></table>`;
  return markup`<div class="scroll">${table}</div>${note !== undefined && markup`<p class="note">${note}</p>`}`;
}

function marked(content: Markup, isMarked: boolean): Markup {
  return isMarked ? markup`<mark>${content}</mark>` : content;
}
