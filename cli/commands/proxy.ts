import type { Command } from 'commander';

export function addProxyCommand(program: Command): void {
  program
    .command('proxy')
    .description('forward traffic to the primary, and check each query against the shadow')
    .action(() => {
      throw new Error('proxy is not built yet');
    });
}
