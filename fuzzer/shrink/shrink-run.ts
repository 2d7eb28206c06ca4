import { join } from 'node:path';
import { printable, titleOf, type Result, type Run } from '../../reports/index.ts';
import type { SuiteFile } from '../../spec-runner/index.ts';
import { FINDINGS_FOLDER } from '../findings/shown.ts';
import { writeFinding } from '../findings/write-findings.ts';
import { shrinkOwn } from './shrink-own.ts';

type ShrinkOptions = Parameters<typeof shrinkOwn>[2] & {
  readonly report: string;
  readonly log: (line: string) => void;
};

/** Gives each mismatch of a diff the folder of a finding. Mismatches of one cause share one. */
export async function shrinkRun(run: Run, suite: readonly SuiteFile[], options: ShrinkOptions): Promise<Run> {
  const dataOf = new Map(suite.flatMap(({ cases, data }) => cases.map(({ id }) => [id, data] as const)));
  const written = new Set<string>();
  async function shrunk(result: Result): Promise<Result> {
    const { request, verdict, id, reproduce = [] } = result;
    const data = dataOf.get(id);
    if (verdict !== 'mismatch' || !request || !data || options.signal?.aborted) return result;
    const finding = await shrinkOwn(request, data(), options).catch(({ message }: Error) => message);
    if (typeof finding === 'string') {
      options.log(`${titleOf(result)} was not shrunk: ${finding}`);
      return result;
    }
    const folder = join(options.report, FINDINGS_FOLDER, finding.id);
    if (!written.has(finding.id)) await writeFinding(finding, run, reproduce, folder);
    written.add(finding.id);
    options.log(printable(`${titleOf(result)} was shrunk: ${join(folder, 'report.md')}`));
    return { ...result, folder: `${FINDINGS_FOLDER}/${finding.id}` };
  }
  const results: Result[] = [];
  for (const result of run.results) results.push(await shrunk(result));
  return { ...run, results };
}
