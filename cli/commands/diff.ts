import type { Command } from 'commander';

export function addDiffCommand(program: Command): void {
  program
    .command('diff')
    .description('check two targets against each other')
    .action(() => {
      throw new Error('diff is not built yet');
    });
}
