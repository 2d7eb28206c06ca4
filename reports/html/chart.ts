import type { Features } from '../../compare/index.ts';
import { markup, type Markup } from '../markup.ts';
import type { ReportedResult } from '../report.ts';
import { OUTCOMES, type Outcome } from '../summary.ts';
import { printable } from '../text.ts';

export const FEATURE_NOUNS: Readonly<Record<keyof Features, string>> = {
  commands: 'command',
  functions: 'function',
  types: 'type',
};
export const FEATURE_GROUPS = Object.keys(FEATURE_NOUNS) as (keyof Features)[];

const SHOWN_RATES = 8;
const BAR_ORDER: readonly Outcome[] = ['passed', 'failed', 'skipped'];

interface Rate extends Record<Outcome, number> {
  readonly name: string;
  total: number;
}

export function chartsHtml(results: readonly ReportedResult[]): Markup | undefined {
  const charts = FEATURE_GROUPS.flatMap((group) => {
    const bars = ratesOf(results, group).map((rate) => barHtml(group, rate));
    if (bars.length === 0) return [];
    const rest = bars.slice(SHOWN_RATES);
    const more = rest.length > 0 && markup`<details><summary>${rest.length} more</summary>${rest}</details>`;
    return markup`<div class="chart card"><h3>By ${FEATURE_NOUNS[group]}</h3>${bars.slice(0, SHOWN_RATES)}${more}</div>`;
  });
  if (charts.length === 0) return undefined;
  const legend = BAR_ORDER.map((outcome) => markup`<i class="is-${outcome}"></i>${outcome}`);
  return markup`<section><h2>Pass rates <span class="legend">worst first ${legend}</span></h2><div class="charts">${charts}</div></section>`;
}

function ratesOf(results: readonly ReportedResult[], group: keyof Features): Rate[] {
  const rates = new Map<string, Rate>();
  for (const { features, verdict } of results) {
    for (const name of features?.[group] ?? []) {
      const rate = rates.get(name) ?? { name, passed: 0, failed: 0, skipped: 0, total: 0 };
      rate[OUTCOMES[verdict]]++;
      rate.total++;
      rates.set(name, rate);
    }
  }
  return [...rates.values()].sort(
    (a, b) => b.failed / b.total - a.failed / a.total || a.passed / a.total - b.passed / b.total || b.total - a.total,
  );
}

function barHtml(group: keyof Features, rate: Rate): Markup {
  const name = printable(rate.name);
  const parts = BAR_ORDER.filter((outcome) => rate[outcome] > 0);
  const bar = parts.map((outcome) => markup`<i class="is-${outcome}" style="flex: ${rate[outcome]}"></i>`);
  const description = `${name}: ${parts.map((outcome) => `${rate[outcome]} ${outcome}`).join(', ')}`;
  // Rounded down, so that 100% means all.
  const percent = Math.floor((100 * rate.passed) / rate.total);
  return markup`<button class="rate" data-tag="${group}:${name}" title="${description}" aria-label="${description}"><span>${name}</span><span class="bar">${bar}</span><span>${percent}%</span><span>${rate.total}</span></button>`;
}
