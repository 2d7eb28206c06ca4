#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { addCheckCommand } from './commands/check.ts';
import { addDataCommand } from './commands/data.ts';
import { addDiffCommand } from './commands/diff.ts';
import { addElasticsearchCommand } from './commands/elasticsearch.ts';
import { addExportCommand } from './commands/export.ts';
import { addFuzzCommand } from './commands/fuzz.ts';
import { addProxyCommand } from './commands/proxy.ts';
import { addQueryCommand } from './commands/query.ts';
import { addReplayCommand } from './commands/replay.ts';
import { addReportCommand } from './commands/report.ts';
import { addRunCommand } from './commands/run.ts';
import { addServeCommand } from './commands/serve.ts';
import { ExitCode, printError } from './exit.ts';

const program = new Command('esql-parity')
  .description('Checks that two implementations of ES|QL give the same answers.')
  .version(manifest.version)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

// Every command is declared on every start, so each imports the other folders only inside its action.
for (const addCommand of [
  addRunCommand,
  addDiffCommand,
  addCheckCommand,
  addQueryCommand,
  addDataCommand,
  addServeCommand,
  addProxyCommand,
  addReplayCommand,
  addExportCommand,
  addFuzzCommand,
  addReportCommand,
  addElasticsearchCommand,
]) {
  addCommand(program);
}

// A reader such as `head` may leave early. The command still runs to its end, for its reports and its exit code.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
process.on('uncaughtException', (error) => {
  printError(error);
  process.exit(ExitCode.couldNotRun);
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) printError(error);
  const askedForHelp = error instanceof CommanderError && error.exitCode === 0;
  process.exitCode = askedForHelp ? ExitCode.ok : ExitCode.couldNotRun;
}
