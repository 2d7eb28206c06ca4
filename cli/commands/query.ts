import type { Command } from 'commander';

export function addQueryCommand(program: Command): void {
  program
    .command('query')
    .description('answer one query')
    .action(() => {
      throw new Error('query is not built yet');
    });
}
