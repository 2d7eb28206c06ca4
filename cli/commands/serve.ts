import { Option, type Command } from 'commander';
import type { Dialect } from '../../engine/index.ts';
import { untilInterrupted } from '../exit.ts';
import { hostOption, portOption } from '../options.ts';

interface ServeFlags {
  readonly port: number;
  readonly host: string;
  readonly dialect: Dialect;
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the engine over HTTP, as a stand-in for Elasticsearch')
    .addOption(portOption(9200))
    .addOption(hostOption())
    .addOption(
      new Option('--dialect <dialect>', 'the release line to stand in for').choices(['8.19', '9']).default('8.19'),
    )
    .action(async ({ port, host, dialect }: ServeFlags) => {
      const { Engine } = await import('../../engine/index.ts');
      const server = await new Engine({ dialect }).listen({ port, host });
      const interrupted = untilInterrupted();
      console.log(`The engine is ready at ${server.url}`);
      await interrupted;
      await server.close();
    });
}
