import type { Cell } from '../../common/index.ts';
import { cellText, withJavaDoubles, type Table } from './cells.ts';

function linesOf(table: Table, hasHeader: boolean): string[][] {
  const fieldOf = (cell: Cell): string => (cell === null ? '' : cellText(cell));
  const rows = withJavaDoubles(table).map((row) => row.map(fieldOf));
  return hasHeader ? [table.columns.map(({ name }) => name), ...rows] : rows;
}

export function printCsv(table: Table, delimiter: string, hasHeader: boolean): string {
  const quoted = (text: string): string =>
    /["\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  return linesOf(table, hasHeader)
    .map((line) => `${line.map(quoted).join(delimiter)}\r\n`)
    .join('');
}

export function printTsv(table: Table): string {
  const escaped = (text: string): string => text.replaceAll('\n', '\\n').replaceAll('\t', '\\t');
  return linesOf(table, true)
    .map((line) => `${line.map(escaped).join('\t')}\n`)
    .join('');
}

const MIN_WIDTH = 15;

/** Widths count UTF-16 units. A dropped first column still leaves its separator. */
export function printText(table: Table, kept: readonly boolean[]): string {
  if (table.columns.length === 0) return '';
  const rows = withJavaDoubles(table).map((row) => row.map(cellText));
  const names = table.columns.map(({ name }) => name);
  const widths = names.map((name, i) =>
    rows.reduce((width, row) => Math.max(width, row[i].length), Math.max(MIN_WIDTH, name.length)),
  );
  const line = (separator: string, textAt: (i: number) => string): string =>
    `${widths.map((width, i) => (kept[i] ? (i > 0 ? separator : '') + textAt(i).padEnd(width) : '')).join('')}\n`;
  const header =
    line('|', (i) => ' '.repeat((widths[i] - names[i].length) >> 1) + names[i]) +
    line('+', (i) => '-'.repeat(widths[i]));
  return header + rows.map((row) => line('|', (i) => row[i])).join('');
}
