import { Option, type Command } from 'commander';
import { ExitCode } from '../exit.ts';
import { printNote } from '../notes.ts';
import { addDataOptions, type DataFlags } from '../options.ts';
import { addTargetOptions, requestTimeoutOption, withTargets, type ConnectionFlags } from '../targets.ts';

interface QueryFlags extends ConnectionFlags, DataFlags {
  readonly target: string;
  readonly format: string;
}

const FORMATS = ['table', 'json', 'yaml', 'csv', 'tsv', 'txt', 'arrow'];
const EXIT_CODES = { answered: ExitCode.ok, failed: ExitCode.failed, unsupported: ExitCode.couldNotRun };

export function addQueryCommand(program: Command): void {
  const command = program
    .command('query')
    .description('run one query, on data files or on any target')
    .argument('<query>', 'ES|QL, an .esql file, or - for standard input')
    .addOption(new Option('--format <format>', 'how to print the answer').choices(FORMATS).default('table'))
    .addOption(requestTimeoutOption());
  addTargetOptions(addDataOptions(command), 'target').action(async (argument: string, flags: QueryFlags) => {
    const { askQuery, queryText, readData } = await import('../../spec-runner/index.ts');
    const query = await queryText(argument);
    const data = await readData(flags.data, { ...flags, log: printNote });
    const printout = await withTargets(flags, ['target'], (target) => askQuery(target, { query }, data, flags.format));
    process.stdout.write(printout.output);
    for (const message of printout.messages) printNote(message);
    process.exitCode = EXIT_CODES[printout.outcome];
  });
}
