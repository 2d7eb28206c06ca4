import type { Command } from 'commander';

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('write the mismatches of a journal as spec files')
    .action(() => {
      throw new Error('export is not built yet');
    });
}
