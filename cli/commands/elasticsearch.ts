import { Option, type Command } from 'commander';
import { untilInterrupted } from '../exit.ts';
import { printNote } from '../notes.ts';
import { portOption } from '../options.ts';

export function addElasticsearchCommand(program: Command): void {
  program
    .command('elasticsearch')
    .description('run a real Elasticsearch until Ctrl-C')
    .argument('[version]', 'the release (default: the one that the engine stands in for)')
    .addOption(portOption(9200))
    .addOption(new Option('--from <source>', 'default: Docker where it runs, else jars').choices(['docker', 'jars']))
    .action(async (version: string | undefined, { port, from }: { port: number; from?: string }) => {
      const { DEFAULT_VERSION, openTarget } = await import('../../targets/index.ts');
      const name = `${from ?? 'elasticsearch'}:${version ?? DEFAULT_VERSION}`;
      const node = await openTarget(name, { port, log: printNote });
      const interrupted = untilInterrupted();
      console.log(`Elasticsearch ${node.version} is ready at ${node.url}`);
      if (node.connection?.authorization) console.log(`Authorization: ${node.connection.authorization}`);
      await interrupted;
      await node.close();
    });
}
