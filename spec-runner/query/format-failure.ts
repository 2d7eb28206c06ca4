import type { Failure } from '../../engine/index.ts';
import { printable, widthOf } from '../../reports/index.ts';

/** The error, and below each of its problems the line of the query with a caret at the place. */
export function formatFailure(query: string, { type, reason }: Failure): string {
  const shown = (text: string): string => printable(text.replaceAll('\t', ' '));
  const queryLines = query.split(/\r?\n/);
  const problems = reason.split(/\n(?=line \d+:\d+)/).flatMap((problem) => {
    const [, line, column] = (/line (\d+):(\d+)/.exec(problem) ?? []).map(Number);
    const text: string | undefined = queryLines[line - 1];
    const lines = problem.split(/\r?\n/).map(shown);
    if (text === undefined) return lines;
    const before = [...text].slice(0, Math.max(0, column - 1)).join('');
    return [...lines, `  ${shown(text)}`, `  ${' '.repeat(widthOf(shown(before)))}^`];
  });
  return `${printable(type)}: ${problems.join('\n')}`;
}
