import { showCell, type Answer, type Difference, type SideName, type Success } from '../compare/index.ts';
import { excerptOf } from './excerpt.ts';
import type { Result, Side, Sides } from './result.ts';
import { locationOf, plural, printable, printableLines, shellCommand, truncate } from './text.ts';

export interface TerminalOptions {
  readonly color?: boolean;
}

const SHOWN = { rows: 12, columns: 12, differences: 8, cellLength: 60 };
const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33 };

type Paint = (style: keyof typeof STYLES, text: string) => string;

interface TableCell {
  readonly text: string;
  readonly isMarked: boolean;
}

export function sideLabel({ name, version }: Side): string {
  return version === undefined || name.includes(version) ? name : `${name} (${version})`;
}

/** A result as lines of text: where, the query, the differences, and both answers with `»` at what differs. */
export function formatResult(result: Result, sides: Sides, { color = false }: TerminalOptions = {}): string {
  const paint: Paint = (style, text) => (color ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text);
  const { verdict, differences, request } = result;
  const title = printable([locationOf(result), result.name].filter(Boolean).join(' '));
  const heading = `${paint(verdict === 'mismatch' ? 'red' : 'yellow', verdict.toUpperCase())} ${paint('bold', title)}`;
  const reason = result.reason === undefined ? [] : printableLines(result.reason);
  if (differences.length === 0) return [heading, ...indent(reason)].join('\n');

  const { query = '', ...rest } = request ?? {};
  const answer = (side: SideName): string[] => {
    const given = result[side];
    if (!given) return [];
    return ['', paint('bold', printable(sideLabel(sides[side]))), ...answerLines(given, side, differences, paint)];
  };
  const unlisted = differences.length - SHOWN.differences;
  const body = [
    ...(request ? printableLines(query) : []),
    ...Object.entries(rest).flatMap(([name, value]) => (value ? printable(`${name}: ${showCell(value)}`) : [])),
    ...(request ? [''] : []),
    ...reason,
    ...(result.divergence === undefined ? [] : [`known divergence: ${printable(result.divergence)}`]),
    ...differences.slice(0, SHOWN.differences).map(({ kind, message }) => `[${kind}] ${printable(message)}`),
    ...(unlisted > 0 ? [`and ${unlisted} more`] : []),
    ...answer('primary'),
    ...answer('shadow'),
    ...(result.reproduce ? ['', paint('dim', `$ ${shellCommand(result.reproduce)}`)] : []),
  ];
  return [heading, ...indent(body)].join('\n');
}

/** A CI server reads a line that starts with `::` or `##[` as a command, so the bar keeps users' text off the start. */
function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `│ ${line.replaceAll('##[', '##\\[')}`.trimEnd());
}

function answerLines(answer: Answer, side: SideName, differences: readonly Difference[], paint: Paint): string[] {
  if (!answer.ok) return printableLines(`${answer.status} ${answer.type}: ${answer.reason}`);
  const showsWarnings = differences.some(({ kind }) => kind === 'warnings');
  return [
    ...tableLines(answer, side, differences, paint),
    ...(showsWarnings ? answer.warnings.map((text) => `warning: ${printable(text)}`) : []),
  ];
}

function tableLines(answer: Success, side: SideName, differences: readonly Difference[], paint: Paint): string[] {
  const { markedColumns, rows } = excerptOf(answer, side, differences, SHOWN.rows);
  const wanted = new Set([...differences.flatMap(({ column }) => column ?? []), ...answer.columns.keys()]);
  const columns = [...wanted]
    .filter((at) => at < answer.columns.length)
    .slice(0, SHOWN.columns)
    .sort((a, b) => a - b);
  const cell = (text: string, isMarked: boolean): TableCell => ({
    text: (isMarked ? '»' : ' ') + truncate(printable(text), SHOWN.cellLength),
    isMarked,
  });
  const header = columns.map((at) =>
    cell(`${answer.columns[at].name}:${answer.columns[at].type}`, markedColumns.has(at)),
  );
  const table = [
    [cell('#', false), ...header],
    ...rows.map(({ position, cells, isMarked, markedCells }) => [
      cell(String(position + 1), isMarked),
      ...columns.map((at) => cell(showCell(cells[at]), markedCells.has(at))),
    ]),
  ];
  const widths = table[0].map((_, at) => Math.max(...table.map((line) => line[at].text.length)));
  const lines = table.map((line) =>
    line
      .map(({ text, isMarked }, at) => (isMarked ? paint('red', text) : text) + ' '.repeat(widths[at] - text.length))
      .join(' |'),
  );
  const notes = [
    ...(rows.length < answer.rows.length || rows.length === 0 ? [plural(answer.rows.length, 'row')] : []),
    ...(columns.length < answer.columns.length ? [plural(answer.columns.length, 'column')] : []),
  ];
  return notes.length > 0 ? [...lines, paint('dim', `(${notes.join(' and ')} in all)`)] : lines;
}
