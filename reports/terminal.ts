import type { Answer, SideName, Success } from '../compare/index.ts';
import { messageOf, visible } from './contrast.ts';
import { excerptOf } from './excerpt.ts';
import { knownLines } from './known.ts';
import type { Sides } from './result.ts';
import { labelOf, type ReportedResult } from './report.ts';
import { commandLine, logSafe, printableLines, requestLines, sideLabel, titleOf } from './text.ts';
import { widthOf } from './width.ts';

export interface TerminalOptions {
  readonly color?: boolean;
}

const SHOWN = { rows: 12, columns: 12, differences: 8, cellLength: 60 };
const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33 };

type Paint = (style: keyof typeof STYLES, text: string) => string;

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
    return ['', paint('bold', sideLabel(sides[side])), ...answerLines(given, side, result, paint)];
  };
  const unlisted = differences.length - SHOWN.differences;
  const body = [
    ...(request ? [...requestLines(request), ''] : []),
    ...reason,
    ...knownLines(result, sides),
    ...differences.slice(0, SHOWN.differences).map((it) => `[${it.kind}] ${messageOf(result, it)}`),
    ...(unlisted > 0 ? [`and ${unlisted} more`] : []),
    ...answer('primary'),
    ...answer('shadow'),
    ...(result.reproduce
      ? ['', ...[result.reproduce, ...(result.moreCommands ?? [])].map((it) => paint('dim', `$ ${commandLine(it)}`))]
      : []),
  ];
  return block(heading, body);
}

/** The bar keeps users' text off the start of a line, where a CI server reads `::` as a command. */
function block(heading: string, body: readonly string[]): string {
  return logSafe([heading, ...body.map((line) => `│ ${line}`.trimEnd())].join('\n'));
}

function answerLines(answer: Answer, side: SideName, result: ReportedResult, paint: Paint): string[] {
  if (!answer.ok) return printableLines(`${answer.status} ${answer.type}: ${answer.reason}`);
  const showsWarnings = result.differences.some(({ kind }) => kind === 'warnings');
  return [
    ...tableLines(answer, side, result, paint),
    ...(showsWarnings ? answer.warnings.map((text) => `warning: ${visible(text)}`) : []),
  ];
}

function tableLines(answer: Success, side: SideName, result: ReportedResult, paint: Paint): string[] {
  const { columns, rows, note } = excerptOf(answer, side, result, SHOWN);
  const table = [
    [
      { text: '#', isMarked: false },
      ...columns.map(({ text, type, isMarked }) => ({ text: `${text}:${type}`, isMarked })),
    ],
    ...rows.map((row) => [row, ...row.cells]),
  ].map((line) => line.map(({ text, isMarked }) => ({ text: (isMarked ? '»' : ' ') + text, isMarked })));
  const widths = table[0].map((_, at) => Math.max(...table.map((line) => widthOf(line[at].text))));
  const lines = table.map((line) =>
    line
      .map(({ text, isMarked }, at) => (isMarked ? paint('red', text) : text) + ' '.repeat(widths[at] - widthOf(text)))
      .join(' |'),
  );
  return note === undefined ? lines : [...lines, paint('dim', `(${note})`)];
}
