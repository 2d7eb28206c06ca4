import type { Command } from 'commander';

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('check one target against the expectations in .csv-spec and .yml files')
    .action(() => {
      throw new Error('run is not built yet');
    });
}
