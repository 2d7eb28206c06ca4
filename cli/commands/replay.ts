import type { Command } from 'commander';

export function addReplayCommand(program: Command): void {
  program
    .command('replay')
    .description('send the queries of a journal to two targets')
    .action(() => {
      throw new Error('replay is not built yet');
    });
}
