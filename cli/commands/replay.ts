import type { Command } from 'commander';
import { addDataOptions, type DataFlags } from '../options.ts';
import { addReportingOptions, finishRun, type ReportingOptions } from '../reporting.ts';
import { commandToRepeat } from '../suite-options.ts';
import { addTargetOptions, withTargets, type ConnectionFlags } from '../targets.ts';
import { copyLimitOption } from './proxy.ts';

interface ReplayFlags extends ConnectionFlags, DataFlags, Omit<ReportingOptions, 'filter' | 'shard'> {
  readonly primary: string;
  readonly shadow: string;
  readonly id?: string;
  readonly copyLimit?: number;
}

export function addReplayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('send the queries of a journal to two targets')
    .argument('<journal>', 'a file written by proxy --journal');
  addDataOptions(addTargetOptions(command, 'primary', 'shadow'))
    .option('--id <id>', 'only the query with this id')
    .addOption(copyLimitOption());
  addReportingOptions(command).action(async (journal: string, flags: ReplayFlags) => {
    const [{ distinctRecords, modeOfJournal, replay }, { readData }] = await Promise.all([
      import('../../proxy/index.ts'),
      import('../../spec-runner/index.ts'),
    ]);
    const records = await distinctRecords(journal, { id: flags.id, onDamage: console.error });
    const data = flags.data.length > 0 ? await readData(flags.data, flags) : undefined;
    const run = await withTargets(flags, ['primary', 'shadow'], (primary, shadow) => {
      const sides = { primary: primary.name, shadow: shadow.name };
      const repeat = [...commandToRepeat('replay', { ...flags, knownDivergences: true }, sides), journal];
      const options = { journal, data, copyBytes: flags.copyLimit, command: repeat, warn: console.error };
      return replay(records, primary, shadow, options);
    });
    process.exitCode = await finishRun(run, { ...flags, filter: flags.id, fileMode: modeOfJournal(journal) });
  });
}
