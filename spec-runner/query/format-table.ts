import { isJsonArray, printDouble, stringifyJson, type Cell, type Success } from '../../engine/index.ts';
import { printable, widthOf } from '../../reports/index.ts';

/** Names, types, and the rows, with numbers to the right. */
export function formatTable({ columns, rows }: Success): string {
  const table = [
    columns.map(({ name }) => printable(name)),
    columns.map(({ type }) => printable(type)),
    ...rows.map((row) => row.map((cell, at) => printable(textOf(cell, columns[at].type)))),
  ];
  const widths = columns.map((_, at) => table.reduce((width, row) => Math.max(width, widthOf(row[at])), 0));
  const lines = table.map((row) =>
    row
      .map((text, at) => {
        const padding = ' '.repeat(widths[at] - widthOf(text));
        return /integer|long|double/.test(columns[at].type) ? padding + text : text + padding;
      })
      .join(' | ')
      .trimEnd(),
  );
  lines.splice(2, 0, widths.map((width) => '-'.repeat(width)).join('-+-'));
  return `${lines.join('\n')}\n(${rows.length} row${rows.length === 1 ? '' : 's'})\n`;
}

/** A string is quoted where it could be taken for something else. */
function textOf(cell: Cell, type: string): string {
  if (isJsonArray(cell))
    return `[${cell.map((value) => (String(value).includes(',') ? stringifyJson(value) : textOf(value, type))).join(', ')}]`;
  if (typeof cell === 'number' && type.endsWith('double')) return printDouble(cell);
  return typeof cell === 'string' && !/^(null)?$|^[\s["]|\s$/.test(cell) ? cell : stringifyJson(cell);
}
