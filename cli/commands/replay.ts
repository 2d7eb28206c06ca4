import type { Command } from 'commander';
import type { Replayable } from '../../proxy/index.ts';
import { printNote } from '../notes.ts';
import { addDataOptions, repeatOption, type DataFlags } from '../options.ts';
import { addReportingOptions, finishRun, type ReportingOptions } from '../reporting.ts';
import { commandToRepeat } from '../suite-options.ts';
import { addTargetOptions, withTargets, type ConnectionFlags } from '../targets.ts';
import { copyLimitOption } from './proxy.ts';

interface ReplayFlags extends ConnectionFlags, DataFlags, Omit<ReportingOptions, 'filter' | 'shard'> {
  readonly primary: string;
  readonly shadow: string;
  readonly repeat?: number;
  readonly id?: string;
  readonly copyLimit?: number;
}

export function addReplayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('send the queries of a journal, a query log or a Kibana export to two targets')
    .argument('<journal>', 'a file written by proxy --journal, or one of queries');
  addDataOptions(addTargetOptions(command, 'primary', 'shadow'))
    .option('--id <id>', 'only the query with this id')
    .addOption(repeatOption())
    .addOption(copyLimitOption());
  addReportingOptions(command).action(async (journal: string, flags: ReplayFlags) => {
    const [{ modeOfJournal, replay }, { readData }] = await Promise.all([
      import('../../proxy/index.ts'),
      import('../../spec-runner/index.ts'),
    ]);
    const records = await readRequests(journal, flags.id);
    const data = flags.data.length > 0 ? await readData(flags.data, flags) : undefined;
    const run = await withTargets(flags, ['primary', 'shadow'], (primary, shadow) => {
      const sides = { primary: primary.name, shadow: shadow.name };
      const repeat = [...commandToRepeat('replay', { ...flags, knownDivergences: true }, sides), journal];
      const options = {
        journal,
        data,
        copyBytes: flags.copyLimit,
        repeat: flags.repeat,
        command: repeat,
        warn: console.error,
      };
      return replay(records, primary, shadow, options);
    });
    process.exitCode = await finishRun(run, { ...flags, filter: flags.id, fileMode: modeOfJournal(journal) });
  });
}

async function readRequests(file: string, id: string | undefined): Promise<Replayable[]> {
  const [{ distinctRecords, replayableOf }, { SAVED_QUERIES }, { readTextFile }] = await Promise.all([
    import('../../proxy/index.ts'),
    import('../saved-queries.ts'),
    import('../../targets/index.ts'),
  ]);
  const saved = SAVED_QUERIES.isWanted(file) ? SAVED_QUERIES.read(file, readTextFile(file)) : undefined;
  if (!saved || saved.queries.length === 0) return distinctRecords(file, { id, onDamage: printNote });
  for (const { line, message } of saved.problems) printNote(`${file}:${line}: ${message}`);
  const chosen = saved.queries
    .map((query) => replayableOf(file, query))
    .filter((it) => id === undefined || it.id === id);
  if (chosen.length === 0) throw new Error(`${file} has no query with the id ${id}`);
  return chosen;
}
