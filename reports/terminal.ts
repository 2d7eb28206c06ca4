import { showCell, type Answer, type Difference, type SideName, type Success } from '../compare/index.ts';
import { excerptOf } from './excerpt.ts';
import type { Sides } from './result.ts';
import { labelOf, type ReportedResult } from './report.ts';
import {
  logSafe,
  printable,
  printableLines,
  requestLines,
  shellCommand,
  sideLabel,
  titleOf,
  truncate,
} from './text.ts';
import { widthOf } from './width.ts';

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

/** A result as lines of text: where, the query, the differences, and both answers with `»` at what differs. */
export function formatResult(result: ReportedResult, sides: Sides, { color = false }: TerminalOptions = {}): string {
  const paint: Paint = (style, text) => (color ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text);
  const { verdict, differences, request } = result;
  const heading = `${paint(verdict === 'mismatch' ? 'red' : 'yellow', labelOf(result).toUpperCase())} ${paint('bold', titleOf(result))}`;
  const reason = [result.reason, result.acceptance && `accepted because: ${result.acceptance}`].flatMap((text) =>
    text ? printableLines(text) : [],
  );
  if (differences.length === 0) return block(heading, reason);

  const answer = (side: SideName): string[] => {
    const given = result[side];
    if (!given) return [];
    return ['', paint('bold', sideLabel(sides[side])), ...answerLines(given, side, differences, paint)];
  };
  const unlisted = differences.length - SHOWN.differences;
  const body = [
    ...(request ? [...requestLines(request), ''] : []),
    ...reason,
    ...(result.divergence === undefined ? [] : [`known divergence: ${printable(result.divergence)}`]),
    ...differences.slice(0, SHOWN.differences).map(({ kind, message }) => `[${kind}] ${printable(message)}`),
    ...(unlisted > 0 ? [`and ${unlisted} more`] : []),
    ...answer('primary'),
    ...answer('shadow'),
    ...(result.reproduce ? ['', paint('dim', `$ ${shellCommand(result.reproduce)}`)] : []),
  ];
  return block(heading, body);
}

/** The bar keeps users' text off the start of a line, where a CI server reads `::` as a command. */
function block(heading: string, body: readonly string[]): string {
  return logSafe([heading, ...body.map((line) => `│ ${line}`.trimEnd())].join('\n'));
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
  const { columns, markedColumns, rows, note } = excerptOf(answer, side, differences, SHOWN);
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
  const widths = table[0].map((_, at) => Math.max(...table.map((line) => widthOf(line[at].text))));
  const lines = table.map((line) =>
    line
      .map(({ text, isMarked }, at) => (isMarked ? paint('red', text) : text) + ' '.repeat(widths[at] - widthOf(text)))
      .join(' |'),
  );
  return note === undefined ? lines : [...lines, paint('dim', `(${note})`)];
}
