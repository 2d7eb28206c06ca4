import type { Command } from 'commander';

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('merge the reports of shards')
    .action(() => {
      throw new Error('report is not built yet');
    });
}
