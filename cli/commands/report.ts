import type { Command } from 'commander';
import { addReportingOptions, finishRun, type ReportingOptions } from '../reporting.ts';

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('merge the reports of shards')
    .argument('<dir...>', 'folders that --report wrote');
  addReportingOptions(command).action(async (folders: string[], options: ReportingOptions) => {
    const { readReports } = await import('../../reports/index.ts');
    process.exitCode = await finishRun(await readReports(folders), options);
  });
}
