import type { Answer } from '../../engine/index.ts';
import type { SpecTest } from './spec-test.ts';
import { isDirectiveAfterQuery } from './split-tests.ts';
import type { Steadying } from './steady.ts';
import { writeTable } from './write-table.ts';
import { errorLine, warningLines } from './write-test.ts';

export interface Recording {
  readonly test: SpecTest;
  readonly answer: Answer;
  readonly steady?: Steadying;
}

const LACKS_DATA =
  /Unknown index \[.*?\]|no such index \[.*?\]|(?:cannot find|failed to resolve) enrich policy \[.*?\]/;

/** Why an answer must not become the test's expectation, if it must not. */
export function obstacleToRecording({ test, answer }: Recording): string | undefined {
  const lack = answer.ok
    ? answer.columns.at(0)?.name === '<no-fields>' && answer.rows.length === 0 && 'no index with fields was found'
    : LACKS_DATA.exec(answer.reason)?.[0];
  if (lack) return `not recorded: ${lack}. Give the data with --data; to expect this very answer, write it yourself`;
  if (answer.ok) return answer.partial ? 'a partial answer is not recorded' : undefined;
  if (answer.status !== 400) return `an error with status ${answer.status} is not recorded`;
  return test.table && 'an error does not replace a table; remove the table to record it';
}

/** The text of a spec file with these expectations replaced. Every other line stays, comments among them too. */
export function withRecordings(text: string, recordings: readonly Recording[]): string {
  const lineBreak = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const ended = (texts: readonly string[]): string => texts.map((line) => line + lineBreak).join('');

  for (const recording of recordings) {
    const { query, expectation, end } = recording.test.lines;
    const { directives, table } = expectationOf(recording);
    const lastOfQuery = query[query.length - 1].number - 1;
    const header = expectation.find((line) => !isDirectiveAfterQuery(line.text));
    for (const { number } of expectation) lines[number - 1] = '';
    if (!/[\r\n]$/.test(lines[lastOfQuery])) lines[lastOfQuery] += lineBreak;
    lines[lastOfQuery] += ended(directives);
    if (header) lines[header.number - 1] = ended(table);
    else lines[lastOfQuery] += ended([...(table.length > 0 ? ['', ...table] : []), ...(end ? [] : [';'])]);
  }
  return lines.join('');
}

function expectationOf({ test, answer, steady }: Recording): { directives: string[]; table: string[] } {
  if (!answer.ok) return { directives: [errorLine(answer)], table: [] };
  const written = (directive: RegExp): string[] =>
    test.lines.expectation
      .map(({ text }) => text)
      .filter((text) => directive.test(text) && isDirectiveAfterQuery(text));
  const order = written(/^ignoreOrder:/i);
  const warnings = warningLines(answer);
  const patternsHold =
    test.warningPatterns.length > 0 &&
    warnings.every((line) => test.warningPatterns.some((pattern) => pattern.test(line)));
  return {
    directives: [
      ...(order.length === 0 && steady?.ignoreOrder ? ['ignoreOrder:true'] : order),
      ...(patternsHold ? written(/^warningRegex:/i) : warnings),
    ],
    table: writeTable(answer, steady?.patternAt),
  };
}
