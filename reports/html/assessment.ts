import { assessmentOf, byDirection } from '../causes/assessment.ts';
import { extentOf, remarksOn, type Cause } from '../causes/causes.ts';
import { breaks, headingOf, isUpgrade, MENDED, WORDING, type Direction } from '../causes/direction.ts';
import { speedSentence } from '../causes/speed.ts';
import { markup, type Markup } from '../markup.ts';
import type { Report } from '../report.ts';
import { coverageLine } from '../summary.ts';
import { reasonsTable, speedTable } from './tables.ts';

const SHOWN = { breakingCauses: 25, otherCauses: 5, reasons: 50, speeds: 100 };

function toneOf(direction: Direction, report: Report): string {
  if (direction === MENDED && !isUpgrade(report)) return 'known';
  return breaks(direction)
    ? 'mismatch'
    : direction === MENDED
      ? 'match'
      : direction === WORDING
        ? 'neutral'
        : 'skipped';
}

/** The page's script fills in the example and the queries of a cause when it is opened. */
export function causesHtml(report: Report): Markup | false {
  const { causes } = assessmentOf(report);
  const row = (cause: Cause): Markup => {
    const remarks = remarksOn(cause, report).map((text) => markup`<p class="remark">${text}</p>`);
    const badge = cause.isAccepted ? 'accepted' : cause.divergence !== undefined && 'known bug';
    return markup`<details class="cause" data-cause="${causes.indexOf(cause)}"><summary><span class="extent">${extentOf(cause)}</span><span class="title">${cause.title}</span>${badge && markup`<span class="badge ${cause.isAccepted ? 'neutral' : 'known'}">${badge}</span>`}</summary><div class="body">${remarks}</div></details>`;
  };
  const groups = byDirection(causes).map(({ direction, causes: own, extent }) => {
    const count = breaks(direction) ? SHOWN.breakingCauses : SHOWN.otherCauses;
    const rest =
      own.length > count &&
      markup`<details class="rest"><summary>${own.length - count} more</summary>${own.slice(count).map(row)}</details>`;
    return markup`<div class="direction ${toneOf(direction, report)}"><h2>${headingOf(direction, report)} <span class="legend">${extent}</span></h2><div class="causes card">${own.slice(0, count).map(row)}${rest}</div></div>`;
  });
  return groups.length > 0 && markup`<section id="causes">${groups}</section>`;
}

export function speedHtml(report: Report): Markup | false {
  const { speeds } = assessmentOf(report);
  const measured = speeds.filter(({ samples }) => samples > 1).slice(0, SHOWN.speeds);
  const table = measured.length > 0 && markup`<div class="card scroll">${speedTable(measured)}</div>`;
  return (
    speeds.length > 0 && markup`<section id="speed"><h2>Speed</h2><p>${speedSentence(speeds)}</p>${table}</section>`
  );
}

export function coverageHtml(report: Report): Markup | false {
  const { unjudged, coverage } = assessmentOf(report);
  const sentences = [coverage, coverageLine(report.summary, report.coverage)].filter(Boolean).join(' ');
  return (
    unjudged.length > 0 &&
    markup`<section id="coverage"><h2>Coverage</h2><p>${sentences}</p><div class="card scroll">${reasonsTable(unjudged.slice(0, SHOWN.reasons))}</div></section>`
  );
}
