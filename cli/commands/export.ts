import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Target } from '../../targets/index.ts';
import { ExitCode, printError } from '../exit.ts';
import { addTargetOptions, withTargets, type ConnectionFlags } from '../targets.ts';

interface ExportFlags extends ConnectionFlags {
  readonly id?: string;
  readonly out: string;
  readonly expect: 'primary' | 'shadow';
  readonly prefix?: string;
  readonly redact?: boolean;
  readonly shrink?: string;
  readonly shadow: string;
}

function parsePrefix(text: string): string {
  if (/^[a-z0-9][a-z0-9_.-]*$/.test(text)) return text;
  throw new InvalidArgumentError('Expected the start of the name of an index, such as bug_.');
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('write the mismatches of a journal as spec files, with their data')
    .argument('<journal>', 'a file written by proxy --journal')
    .requiredOption('--out <dir>', 'the folder to write to')
    .option('--id <id>', 'only the mismatch with this id')
    .addOption(
      new Option('--expect <side>', 'whose answer the tests expect').choices(['primary', 'shadow']).default('primary'),
    )
    .option('--prefix <text>', 'put this before the name of each index', parsePrefix)
    .option('--redact', 'write stand-ins for all values and literals')
    .option('--shrink <target>', 'keep only the documents that it takes for this target to differ from --shadow');
  addTargetOptions(command, 'shadow').action(async (journal: string, flags: ExportFlags) => {
    const { distinctRecords, exportMismatches } = await import('../../proxy/index.ts');
    const records = await distinctRecords(journal, { id: flags.id, onDamage: console.error });
    const options = { ...flags, journal };
    const shrinkOn = async (primary: Target, shadow: Target): ReturnType<typeof exportMismatches> => {
      const { shrinkList } = await import('../../fuzzer/index.ts');
      return exportMismatches(records, { ...options, shrinking: { primary, shadow, shrinkList } });
    };
    const outcomes = await (flags.shrink === undefined
      ? exportMismatches(records, options)
      : withTargets({ ...flags, primary: flags.shrink }, ['primary', 'shadow'], shrinkOn));
    if (outcomes.length === 0 && flags.id !== undefined) throw new Error(`${flags.id} is not a mismatch`);
    if (outcomes.length === 0) console.log(`${journal} has no mismatches`);
    for (const outcome of outcomes) {
      if ('file' in outcome) console.log(`Wrote ${outcome.file}`);
      else printError(`${outcome.id} cannot be exported: ${outcome.problem}`);
    }
    process.exitCode = outcomes.every((outcome) => 'file' in outcome) ? ExitCode.ok : ExitCode.failed;
  });
}
