import type { Command } from 'commander';
import type { Report, Run } from '../../reports/index.ts';
import { printNote } from '../notes.ts';
import { parseTime } from '../options.ts';
import { addReportingOptions, finishRun, type ReportingOptions } from '../reporting.ts';

interface ReportFlags extends ReportingOptions {
  readonly since?: number;
  readonly until?: number;
  readonly redact?: boolean;
}

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description("merge the reports of shards, or report on a proxy's journal")
    .argument('<path...>', 'folders that --report wrote, or files that proxy --journal wrote')
    .option('--since <time>', 'of a journal, only the queries from this time on, such as 2025-03-01 or 12h', parseTime)
    .option('--until <time>', 'and only those before this time', parseTime)
    .option('--redact', 'of a journal, show no literal and no value');
  addReportingOptions(command).action(async (paths: string[], flags: ReportFlags) => {
    const { isJournal, modeOfJournal } = await import('../../proxy/index.ts');
    const run = await read(paths, flags);
    const fileMode = paths.some(isJournal) ? paths.map(modeOfJournal).reduce((a, b) => a & b) : undefined;
    process.exitCode = await finishRun(run, { ...flags, filter: flags.since ?? flags.until, fileMode });
  });
}

async function read(paths: readonly string[], { since, until, redact }: ReportFlags): Promise<Run | Report> {
  const { isJournal, runOfJournals } = await import('../../proxy/index.ts');
  const journals = paths.filter(isJournal);
  if (journals.length === 0) {
    if ((since ?? until ?? redact) !== undefined) throw new Error('--since, --until and --redact need a journal');
    const { readReports } = await import('../../reports/index.ts');
    return readReports(paths);
  }
  if (journals.length < paths.length) throw new Error(`give journals, such as ${journals[0]}, or reports, not both`);
  if (since !== undefined && until !== undefined && since >= until) throw new Error('--since is not before --until');
  return runOfJournals(journals, { since, until, redact, onDamage: printNote });
}
