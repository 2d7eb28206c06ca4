import { relative, sep } from 'node:path';
import { gistOf, isRegression, labelOf, mostUrgentFirst, type Report } from './report.ts';
import { logSafe, printable, requestLines, truncate } from './text.ts';

/** GitHub shows no more for one job. */
const MAX_ANNOTATIONS = 50;

/** GitHub's workflow commands, one line for each result that fails the run. Files are named relative to `root`. */
export function formatAnnotations(report: Report, root = process.env.GITHUB_WORKSPACE ?? '.'): string {
  return mostUrgentFirst(report.results.filter(isRegression))
    .slice(0, MAX_ANNOTATIONS)
    .map((result) => {
      const { file, line, name, request } = result;
      const properties = Object.entries({
        file: file && relative(root, file).replaceAll(sep, '/'),
        line,
        title: truncate(`${labelOf(result)}: ${name}`, 200),
      }).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${escape(printable(String(value)), /[%:,]/g)}`));
      const message = [printable(gistOf(result)), ...(request ? requestLines(request) : [])].join('\n');
      return logSafe(`::error ${properties.join(',')}::${escape(truncate(message, 4000), /[%\n]/g)}\n`);
    })
    .join('');
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
