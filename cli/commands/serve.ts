import { Option, type Command } from 'commander';
import type { Dialect } from '../../engine/index.ts';
import { untilInterrupted } from '../exit.ts';
import { addDataOptions, hostOption, portOption, type DataFlags } from '../options.ts';

interface ServeFlags extends DataFlags {
  readonly port: number;
  readonly host: string;
  readonly dialect: Dialect;
}

export function addServeCommand(program: Command): void {
  addDataOptions(program.command('serve'))
    .description('serve the engine over HTTP, as a stand-in for Elasticsearch')
    .addOption(portOption(9200))
    .addOption(hostOption())
    .addOption(
      new Option('--dialect <dialect>', 'the release line to stand in for').choices(['8.19', '9']).default('8.19'),
    )
    .action(async ({ port, host, dialect, data, encoding }: ServeFlags) => {
      const { Engine } = await import('../../engine/index.ts');
      const engine = new Engine({ dialect });
      if (data.length > 0) {
        const { loadData, readData } = await import('../../spec-runner/index.ts');
        const { engineTarget } = await import('../../targets/index.ts');
        await loadData(engineTarget(engine), await readData(data, { encoding, log: console.error }));
      }
      const server = await engine.listen({ port, host });
      const interrupted = untilInterrupted();
      console.log(`The engine is ready at ${server.url}`);
      await interrupted;
      await server.close();
    });
}
