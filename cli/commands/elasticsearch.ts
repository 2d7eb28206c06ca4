import type { Command } from 'commander';

export function addElasticsearchCommand(program: Command): void {
  program
    .command('elasticsearch')
    .description('run a real Elasticsearch until Ctrl-C')
    .action(() => {
      throw new Error('elasticsearch is not built yet');
    });
}
