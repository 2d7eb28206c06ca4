import type { Command } from 'commander';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the engine over HTTP, as a stand-in for Elasticsearch')
    .action(() => {
      throw new Error('serve is not built yet');
    });
}
