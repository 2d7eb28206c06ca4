import { Option, type Command } from 'commander';
import { ExitCode, printError } from '../exit.ts';

interface ExportFlags {
  readonly id?: string;
  readonly out: string;
  readonly expect: 'primary' | 'shadow';
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('write the mismatches of a journal as spec files, with their data')
    .argument('<journal>', 'a file written by proxy --journal')
    .requiredOption('--out <dir>', 'the folder to write to')
    .option('--id <id>', 'only the mismatch with this id')
    .addOption(
      new Option('--expect <side>', 'whose answer the tests expect').choices(['primary', 'shadow']).default('primary'),
    )
    .action(async (journal: string, flags: ExportFlags) => {
      const { distinctRecords, exportMismatches } = await import('../../proxy/index.ts');
      const records = await distinctRecords(journal, { id: flags.id, onDamage: console.error });
      const outcomes = await exportMismatches(records, { ...flags, journal });
      if (outcomes.length === 0 && flags.id !== undefined) throw new Error(`${flags.id} is not a mismatch`);
      if (outcomes.length === 0) console.log(`${journal} has no mismatches`);
      for (const outcome of outcomes) {
        if ('file' in outcome) console.log(`Wrote ${outcome.file}`);
        else printError(`${outcome.id} cannot be exported: ${outcome.problem}`);
      }
      process.exitCode = outcomes.every((outcome) => 'file' in outcome) ? ExitCode.ok : ExitCode.failed;
    });
}
