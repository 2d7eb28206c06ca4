import { relative, sep } from 'node:path';
import { worstFirst } from './causes/worst-first.ts';
import { gistOf, isRegression, labelOf, type Report } from './report.ts';
import { logSafe, printable, requestLines, truncate } from './text.ts';

/** GitHub shows no more errors for one step. */
const MAX_ANNOTATIONS = 10;

/** GitHub's workflow commands, one line for each of the worst results that fail the run. Files are named relative to `root`. */
export function formatAnnotations(report: Report, root = process.env.GITHUB_WORKSPACE ?? '.'): string {
  return worstFirst(report)
    .filter(isRegression)
    .slice(0, MAX_ANNOTATIONS)
    .map((result) => {
      const { file, name, request, problems = [] } = result;
      const first =
        problems.find(({ severity }) => severity === 'error') ??
        problems.find(({ severity }) => severity === 'warning');
      const line = first?.line ?? result.line;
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
