import { join } from 'node:path';
import { formatAnnotations } from './annotations.ts';
import { replaceFile } from './files.ts';
import { formatHtml } from './html/page.ts';
import { formatJson } from './json/format.ts';
import { formatJUnit } from './junit.ts';
import { formatMarkdown } from './markdown.ts';
import { reportOf, withFeatures, type Report } from './report.ts';
import type { Run } from './result.ts';
import { formatSarif } from './sarif.ts';

const FORMATS: Readonly<Record<string, (report: Report) => string>> = {
  'report.json': formatJson,
  'junit.xml': formatJUnit,
  'report.md': formatMarkdown,
  'report.html': formatHtml,
  'annotations.txt': formatAnnotations,
};

/** The text of one of the files that `writeReports` writes. */
export function formatReport(run: Run | Report, name: string): string {
  return FORMATS[name](withFeatures(reportOf(run)));
}

/** `mode` is that of the files, for reports that show what a private file holds. */
export async function writeReports(run: Run | Report, folder: string, mode?: number): Promise<void> {
  const report = withFeatures(reportOf(run));
  for (const [name, format] of Object.entries(FORMATS)) await replaceFile(join(folder, name), format(report), mode);
  if (report.command === 'check') await replaceFile(join(folder, 'report.sarif'), formatSarif(report), mode);
}
