import type { Speed } from '../causes/speed.ts';
import { markup, type Markup } from '../markup.ts';
import type { Unjudged } from '../result.ts';
import { number, printable, truncate } from '../text.ts';

const SHAPE_LENGTH = 300;

// Markdown takes these tables too, so each is one line, with users' text in <code>.

export function reasonsTable(unjudged: readonly Unjudged[]): Markup {
  const rows = unjudged.map(
    ({ count, verdict, reason }) =>
      markup`<tr><td>${number(count)}</td><td>${verdict}</td><td><code>${reason}</code></td></tr>`,
  );
  return markup`<table class="facts"><tr><th>Count</th><th>Verdict</th><th>Why</th></tr>${rows}</table>`;
}

export function speedTable(speeds: readonly Speed[]): Markup {
  const rows = speeds.map(({ shape, samples, primary, shadow, finding }) => {
    const times = [primary, shadow].map(({ median, p95 }) => markup`<td>${median} / ${p95}</td>`);
    const label = finding === 'slower' ? markup`<b>${finding}</b>` : finding;
    return markup`<tr><td>${number(samples)}</td>${times}<td>${label}</td><td><code>${truncate(printable(shape), SHAPE_LENGTH)}</code></td></tr>`;
  });
  const heads = ['Samples', 'Primary, median / p95 in ms', 'Shadow', 'The shadow is', 'Shape'].map(
    (text) => markup`<th>${text}</th>`,
  );
  return markup`<table class="facts"><tr>${heads}</tr>${rows}</table>`;
}
