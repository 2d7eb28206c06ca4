import type { Command } from 'commander';
import { untilInterrupted } from '../exit.ts';
import { printNote, showProgress } from '../notes.ts';
import { repeatOption } from '../options.ts';
import { finishRun } from '../reporting.ts';
import { addSuiteOptions, commandToRepeat, type SuiteFlags } from '../suite-options.ts';
import { addTargetOptions, withTargets } from '../targets.ts';

interface DiffFlags extends SuiteFlags {
  readonly primary: string;
  readonly shadow: string;
  readonly repeat?: number;
  readonly shrink?: boolean;
  readonly query?: readonly string[];
}

export function addDiffCommand(program: Command): void {
  const command = program
    .command('diff')
    .description(
      'check two targets against each other, on the queries in specs, .esql files, Kibana exports and query logs',
    )
    .argument('[paths...]', "files and folders (default: the project's own suite, unless --query is given)")
    .addOption(repeatOption())
    .option('--shrink', 'shrink each mismatch and its data to a bug report, in the folder of --report')
    .option('--query <esql>', 'a query to compare (repeatable)', (query, earlier: string[] = []) => [
      ...earlier,
      query,
    ]);
  addSuiteOptions(addTargetOptions(command, 'primary', 'shadow')).action(async (given: string[], flags: DiffFlags) => {
    const { report, shrink } = flags;
    if (shrink && report === undefined) throw new Error('--shrink needs --report, the folder for its bug reports');
    if (shrink && !flags.load) throw new Error('--shrink loads smaller data, which --no-load forbids');
    const { diffSuite, ownSuite, querySuite, readSuite } = await import('../../spec-runner/index.ts');
    const { SAVED_QUERIES } = await import('../saved-queries.ts');
    const options = { ...flags, takesBareQueries: true, queryFormat: SAVED_QUERIES, log: printNote };
    const paths = given.length > 0 || flags.query ? given : [ownSuite()];
    const suite = [
      ...(paths.length > 0 ? await readSuite(paths, options) : []),
      ...(flags.query ? await querySuite(flags.query, options) : []),
    ];
    const run = await withTargets(flags, ['primary', 'shadow'], async (primary, shadow) => {
      const repeat = commandToRepeat('diff', flags, { primary: primary.name, shadow: shadow.name });
      const whole = await diffSuite(suite, primary, shadow, { ...options, command: repeat, onProgress: showProgress });
      if (!shrink || report === undefined) return whole;
      const { shrinkRun } = await import('../../fuzzer/index.ts');
      const interrupt = new AbortController();
      void untilInterrupted().then(() => interrupt.abort());
      return shrinkRun(whole, suite, { ...options, primary, shadow, report, signal: interrupt.signal });
    });
    process.exitCode = await finishRun(run, flags);
  });
}
