import type { Command } from 'commander';

export function addFuzzCommand(program: Command): void {
  program
    .command('fuzz')
    .description('check two targets against each other on generated queries')
    .action(() => {
      throw new Error('fuzz is not built yet');
    });
}
