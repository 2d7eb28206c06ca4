import { homedir } from 'node:os';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import type { Printout } from '../../spec-runner/index.ts';
import { ExitCode } from '../exit.ts';
import { printNote } from '../notes.ts';
import { addDataOptions, nowOption, type DataFlags } from '../options.ts';
import { addTargetOptions, requestTimeoutOption, withTargets, type ConnectionFlags } from '../targets.ts';

interface QueryFlags extends ConnectionFlags, DataFlags {
  readonly target: string;
  readonly format: string;
  readonly param?: readonly string[];
  readonly allRows?: boolean;
}

const FORMATS = ['table', 'json', 'yaml', 'csv', 'tsv', 'txt', 'arrow'];
const EXIT_CODES = { answered: ExitCode.ok, failed: ExitCode.failed, unsupported: ExitCode.couldNotRun };

export function addQueryCommand(program: Command): void {
  const command = program
    .command('query')
    .description('run one query, or many at a prompt, on data files or on any target')
    .argument('[query]', 'ES|QL, an .esql file, or - for standard input (default: a prompt)')
    .addOption(new Option('--format <format>', 'how to print the answer').choices(FORMATS).default('table'))
    .option(
      '--param <name=value>',
      'the value of ?name, or without a name of the next ? (repeatable)',
      (param, earlier: string[] = []) => [...earlier, param],
    )
    .option('--all-rows', 'lift the cap of 1,000 rows, or of 10,000 with a LIMIT')
    .addOption(nowOption())
    .addOption(requestTimeoutOption());
  addTargetOptions(addDataOptions(command), 'target').action(async (given: string | undefined, flags: QueryFlags) => {
    const { askQuery, paramsOf, queryText, readData, runPrompt } = await import('../../spec-runner/index.ts');
    if ((given ?? '-') === '-' && flags.data.some((path) => /(^|=)(-|\/dev\/stdin)$/.test(path))) {
      throw new Error('standard input cannot hold both the data and the query; give the query as an argument');
    }
    const options = { ...flags, params: paramsOf(flags.param ?? []), log: printNote };
    const query = given === undefined ? undefined : await queryText(given);
    const data = await readData(flags.data, options);
    process.exitCode = await withTargets(flags, ['target'], async (target) => {
      if (query !== undefined) return print(await askQuery(target, query, data, options));
      const historyFile = process.env.ESQL_PARITY_HISTORY ?? join(homedir(), '.esql_parity_history');
      const outcomes = await runPrompt(target, data, { ...options, historyFile, print });
      return process.stdin.isTTY ? ExitCode.ok : Math.max(ExitCode.ok, ...outcomes.map((it) => EXIT_CODES[it]));
    });
  });
}

function print({ output, messages, outcome }: Printout): number {
  process.stdout.write(output);
  for (const message of messages) printNote(message);
  return EXIT_CODES[outcome];
}
