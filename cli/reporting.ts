import { Option, type Command } from 'commander';
import type { Baseline, Report, Run } from '../reports/index.ts';
import { ExitCode, printError } from './exit.ts';

export type FailOn = 'mismatch' | 'known' | 'never';

export interface ReportingOptions {
  readonly failOn?: FailOn;
  readonly report?: string;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly verbose?: boolean;
  /** A command's own flags that select some of its tests. The baseline then keeps its entries for the others. */
  readonly filter?: unknown;
  readonly shard?: Run['shard'];
  readonly targetName?: string;
  /** Of the report's files. */
  readonly fileMode?: number;
}

export function failOnOption(): Option {
  return new Option('--fail-on <what>', 'what gives exit code 1: `known` adds the known divergences to the mismatches')
    .choices(['mismatch', 'known', 'never'])
    .default('mismatch');
}

export function exitCodeOf(hasFailed: boolean, failOn: FailOn | undefined): number {
  return hasFailed && failOn !== 'never' ? ExitCode.failed : ExitCode.ok;
}

export function addReportingOptions(command: Command): Command {
  return (
    command
      .option('--report <dir>', 'write report.html, report.json, report.md, junit.xml and annotations.txt there')
      .option('--baseline <file>', 'fail only on what differs from this list of accepted results')
      .option('--update-baseline', 'rewrite the baseline from this run')
      .option('--target-name <name>', 'key the baseline by this name, not by the kind and version of the targets')
      .addOption(failOnOption())
      .option('--verbose', 'also show what is skipped, known, or accepted by the baseline')
      // A baseline that cannot be used is better found before the run than after it.
      .hook('preAction', async () => void (await openBaseline(command.opts())))
  );
}

/** Prints the results, then the command's own overview of them, writes the reports, and gives the exit code. */
export async function finishRun(run: Run | Report, options: ReportingOptions, overview = ''): Promise<number> {
  const reports = await import('../reports/index.ts');
  const { shard, targetName = run.targetName } = options;
  const isFiltered = options.filter !== undefined || run.isFiltered;
  let report = reports.reportOf({ ...run, targetName, shard, isFiltered });
  if (options.failOn === 'known') report = reports.failingOnKnown(report);
  const executedNothing = reports.executedNothing(report);
  let baseline = await openBaseline(options);
  if (baseline && options.updateBaseline && !executedNothing) {
    baseline = reports.updatedBaseline(baseline, report, isFiltered || shard !== undefined);
    await reports.writeBaseline(baseline);
    console.log(`Wrote ${baseline.path}`);
  }
  if (baseline) report = reports.holdAgainst(report, baseline);

  const color = process.stdout.isTTY && process.stdout.hasColors();
  process.stdout.write(reports.formatTerminalReport(report, { color, verbose: options.verbose }) + overview);
  if (process.env.GITHUB_ACTIONS === 'true') process.stdout.write(reports.formatAnnotations(report));
  if (executedNothing) printError(`nothing was executed${report.results.length > 0 ? ': all was skipped' : ''}`);
  console.log(reports.closingLine(report));
  if (options.report !== undefined) await reports.writeReports(report, options.report, options.fileMode);
  if (executedNothing) return ExitCode.couldNotRun;
  return exitCodeOf(reports.hasFailed(report), options.failOn);
}

async function openBaseline({ baseline: path, updateBaseline }: ReportingOptions): Promise<Baseline | undefined> {
  if (path === undefined) {
    if (updateBaseline) throw new Error('--update-baseline needs --baseline FILE');
    return undefined;
  }
  const { readBaseline } = await import('../reports/index.ts');
  const baseline = await readBaseline(path);
  if (!baseline && !updateBaseline) throw new Error(`there is no baseline ${path}; --update-baseline creates it`);
  return baseline ?? { path, entries: [] };
}
