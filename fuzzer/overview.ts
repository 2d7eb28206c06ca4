import { printable, sideLabel } from '../reports/index.ts';
import { SIDES } from './arena/arena.ts';
import type { FuzzRun } from './fuzz.ts';

/** How the search went, and one line for each finding, the commonest first. */
export function formatOverview(run: FuzzRun): string {
  const { queries, valid, judged, milliseconds, unexercised } = run.statistics;
  const seconds = milliseconds / 1000;
  const share = (part: number, whole: number): string => `${(whole > 0 ? (100 * part) / whole : 0).toFixed(1)}%`;
  const listed = (label: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${label}: ${items.join(', ')}`] : [];
  const findings = run.findings
    .toSorted((a, b) => b.numbers.length - a.numbers.length)
    .map(({ numbers, cause, wrong }) => {
      const blame = wrong.length > 0 ? ` (wrong: ${wrong.map((side) => sideLabel(run[side])).join(' and ')})` : '';
      return `${String(numbers.length).padStart(5)} mismatch: ${printable(cause)}${blame}`;
    });
  const lines = [
    ...findings,
    ...SIDES.flatMap((side) => listed(`Only in ${sideLabel(run[side])}`, run.onlyIn[side])),
    ...listed('Never exercised', unexercised),
    `Seed ${printable(run.seed)}: ${queries} queries in ${seconds.toFixed(0)} s, ${(queries / seconds).toFixed(0)} a second. ` +
      `${share(valid, queries)} were valid, and ${share(judged, valid)} of those were judged on their rows.`,
  ];
  return lines.map((line) => `${line}\n`).join('');
}
