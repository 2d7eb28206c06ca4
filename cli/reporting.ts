import type { Command } from 'commander';
import { closingLine, formatResult, summarize, writeReports, type Run } from '../reports/index.ts';

export interface ReportingOptions {
  readonly report?: string;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly verbose?: boolean;
}

export function addReportingOptions(command: Command): Command {
  return command
    .option('--report <dir>', 'write report.json, junit.xml, report.md and report.html there')
    .option('--baseline <file>', 'fail only on what differs from this list of accepted results')
    .option('--update-baseline', 'rewrite the baseline from this run')
    .option('--verbose', 'also show what is skipped, known or accepted by the baseline');
}

/** Prints the results, writes the reports, and gives the exit code. */
export async function finishRun(run: Run, options: ReportingOptions): Promise<number> {
  const summary = summarize(run.results);
  for (const result of run.results) {
    if (result.verdict === 'mismatch' || (options.verbose && result.verdict !== 'match')) {
      console.log(`${formatResult(result, run, { color: process.stdout.isTTY })}\n`);
    }
  }
  if (options.report !== undefined) await writeReports(run, options.report);
  console.log(closingLine(summary));
  return summary.mismatch > 0 ? 1 : 0;
}
