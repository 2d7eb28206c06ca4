import type { Command } from 'commander';
import { printNote, showProgress } from '../notes.ts';
import { nowOption, wholeNumber } from '../options.ts';
import { finishRun } from '../reporting.ts';
import { addSuiteOptions, commandToRepeat, type SuiteFlags } from '../suite-options.ts';
import { addTargetOptions, withTargets } from '../targets.ts';

interface RunFlags extends SuiteFlags {
  readonly target: string;
  readonly now?: string;
  readonly record?: boolean;
  readonly strictTypes?: boolean;
  readonly digits?: number;
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('check one target against the expectations in .csv-spec and .yml files, such as the tests of rules')
    .argument('[paths...]', "files and folders (default: the project's own suite)")
    .option('--record', 'write the answers of a real Elasticsearch into the tests that do not pass')
    .addOption(nowOption())
    .option('--strict-types', 'let no integer column pass for a long, and no text for a keyword')
    .option('--digits <n>', 'compare doubles in this many significant digits only', wholeNumber(1, 17));
  addSuiteOptions(addTargetOptions(command, 'target')).action(async (paths: string[], flags: RunFlags) => {
    const { ownSuite, readSuite, runSuite } = await import('../../spec-runner/index.ts');
    const suite = await readSuite(paths.length > 0 ? paths : [ownSuite()], { ...flags, log: printNote });
    const run = await withTargets(flags, ['target'], (target) => {
      const { digits, strictTypes } = flags;
      const repeat = commandToRepeat('run', flags, {
        target: target.name,
        digits,
        now: flags.now,
        'strict-types': strictTypes,
      });
      return runSuite(suite, target, { ...flags, command: repeat, log: printNote, onProgress: showProgress });
    });
    process.exitCode = await finishRun(run, flags);
  });
}
