import type { Command } from 'commander';
import { untilInterrupted } from '../exit.ts';
import { printNote } from '../notes.ts';
import {
  addDataOptions,
  hostOption,
  nowOption,
  parseDuration,
  parseSize,
  portOption,
  type DataFlags,
} from '../options.ts';

interface ServeFlags extends DataFlags {
  readonly port: number;
  readonly host: string;
  readonly dialect: string;
  readonly now?: string;
  readonly strictRefresh?: boolean;
  readonly stubs?: string;
  readonly maxBody?: number;
  readonly storeMemory?: number;
  readonly queryMemory?: number;
  readonly allQueriesMemory?: number;
  readonly queryTimeout?: number;
}

export function addServeCommand(program: Command): void {
  addDataOptions(program.command('serve'))
    .description('serve the engine over HTTP, as a stand-in for Elasticsearch')
    .addOption(portOption(9200))
    .addOption(hostOption())
    .option('--dialect <dialect>', 'the release to stand in for: 8.16 to 9.5, or 9 for the newest', '8.19')
    .addOption(nowOption())
    .option('--strict-refresh', 'let no write be searchable before a refresh')
    .option('--stubs <file>', 'answers for routes, in YAML or JSON, or a module that is given the engine')
    .option('--max-body <size>', 'largest request body (default: 100mb)', parseSize)
    .option(
      '--store-memory <size>',
      "memory for all documents (default: three quarters of Node's heap limit)",
      parseSize,
    )
    .option('--query-memory <size>', 'memory for one query (default: 1gb)', parseSize)
    .option('--all-queries-memory <size>', "memory for all running queries (default: 1/3 of Node's heap)", parseSize)
    .option('--query-timeout <duration>', 'time for one query (default: 60s)', parseDuration)
    .action(async ({ port, host, dialect, data, encoding, ...flags }: ServeFlags) => {
      const limits = {
        bodyBytes: flags.maxBody,
        storeBytes: flags.storeMemory,
        queryBytes: flags.queryMemory,
        allQueriesBytes: flags.allQueriesMemory,
        queryMillis: flags.queryTimeout,
      };
      const { dialectNamed, Engine } = await import('../../engine/index.ts');
      const engine = new Engine({
        dialect: dialectNamed(dialect),
        limits,
        now: flags.now,
        strictRefresh: flags.strictRefresh,
      });
      if (flags.stubs !== undefined) await (await import('../stub-file.ts')).applyStubFile(engine, flags.stubs);
      if (data.length > 0) {
        const { loadData, readData } = await import('../../spec-runner/index.ts');
        const { engineTarget } = await import('../../targets/index.ts');
        await loadData(engineTarget(engine), await readData(data, { encoding, log: printNote }));
      }
      const server = await engine.checkpoint().listen({ port, host });
      const interrupted = untilInterrupted();
      console.log(`The engine is ready at ${server.url}`);
      await interrupted;
      await server.close();
    });
}
