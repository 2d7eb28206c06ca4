import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { QueryRequest } from '../../engine/index.ts';
import type { FuzzOptions, FuzzRun } from '../../fuzzer/index.ts';
import { ExitCode, printError, untilInterrupted } from '../exit.ts';
import { parseDuration, shardOption, wholeNumber, type Shard } from '../options.ts';
import { addReportingOptions, finishRun, type ReportingOptions } from '../reporting.ts';
import { commandToRepeat } from '../suite-options.ts';
import { addTargetOptions, withTargets, type ConnectionFlags } from '../targets.ts';

interface FuzzFlags extends ConnectionFlags, ReportingOptions, Pick<FuzzOptions, 'first' | 'queries' | 'time'> {
  readonly primary: string;
  readonly shadow: string;
  readonly seed?: string;
  readonly shard?: Shard;
  readonly timeout?: number;
  readonly corpus?: readonly string[];
  readonly journal?: readonly string[];
  readonly shrink: boolean;
  readonly knownDivergences: boolean;
}

const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addFuzzCommand(program: Command): void {
  const command = program.command('fuzz').description('check two targets against each other on generated queries');
  addTargetOptions(command, 'primary', 'shadow')
    .option('--seed <seed>', 'the same seed gives the same data and queries (default: a random one)')
    .option('--queries <count>', 'how many queries, over all shards (default: 1000, without --time)', wholeNumber(1))
    .option('--time <duration>', 'start no query after this time, such as 10m', parseDuration)
    .option('--first <number>', 'begin with the query of this number', wholeNumber(1))
    .addOption(shardOption())
    .option('--corpus <path>', 'also mutate the queries of .csv-spec and .esql files (repeatable)', repeatable)
    .option('--journal <file>', "also mutate the queries of a proxy's journal (repeatable)", repeatable)
    .option('--timeout <duration>', 'an answer that takes longer is a finding (default: 60s)', parseDuration)
    .option('--no-shrink', 'report queries and data as they were generated')
    .option('--no-known-divergences', 'also report what Elasticsearch is known to get wrong');
  addReportingOptions(command).action(async (flags: FuzzFlags) => {
    const { FINDINGS_FOLDER, formatOverview, withEvidence, writeFindings } = await import('../../fuzzer/index.ts');
    const run = await search(flags);
    if (flags.report !== undefined) await writeFindings(run, join(flags.report, FINDINGS_FOLDER));
    // A run meets only some of the causes, so the baseline keeps the others, as for any selection.
    const code = await finishRun(withEvidence(run, flags.report), { ...flags, filter: true }, formatOverview(run));
    if (run.outage !== undefined) printError(`the run ended early: ${run.outage}`);
    process.exitCode = run.outage === undefined ? code : ExitCode.couldNotRun;
  });
}

async function search(flags: FuzzFlags): Promise<FuzzRun> {
  if (flags.shard && flags.seed === undefined) throw new Error('--shard needs --seed, so that all shards share one');
  const { seed = String(randomInt(1e9)) } = flags;
  const corpus = await readCorpus(flags);
  return withTargets(flags, ['primary', 'shadow'], async (primary, shadow) => {
    const { fuzz } = await import('../../fuzzer/index.ts');
    const command = [
      ...commandToRepeat(
        'fuzz',
        { ...flags, filter: undefined, data: [] },
        { primary: primary.name, shadow: shadow.name },
      ),
      ...(['corpus', 'journal'] as const).flatMap((flag) => flags[flag]?.flatMap((path) => [`--${flag}`, path]) ?? []),
    ];
    const interrupt = new AbortController();
    void untilInterrupted().then(() => interrupt.abort());
    console.error(`Fuzzing with seed ${seed}`);
    return withProgressBar((onProgress) =>
      fuzz({ ...flags, primary, shadow, seed, corpus, command, signal: interrupt.signal, onProgress }),
    );
  });
}

async function readCorpus({ corpus, journal = [] }: FuzzFlags): Promise<QueryRequest[]> {
  const requests = corpus ? await (await import('../../spec-runner/index.ts')).readQueries(corpus) : [];
  for (const path of journal) {
    const { readJournal } = await import('../../proxy/index.ts');
    for await (const { request } of readJournal(path, { onDamage: console.error })) if (request) requests.push(request);
  }
  if (journal.length > 0 && requests.length === 0) throw new Error(`there are no queries in ${journal.join(', ')}`);
  return requests;
}

/** It is drawn only on a terminal. */
async function withProgressBar<T>(work: (onProgress: FuzzOptions['onProgress']) => Promise<T>): Promise<T> {
  const { SingleBar } = (await import('cli-progress')).default;
  const format = '{bar} {percentage}% | {queries} queries | {findings} findings';
  const bar = new SingleBar({ format, clearOnComplete: true, linewrap: true, gracefulExit: false });
  bar.start(1, 0, { queries: 0, findings: 0 });
  return work(({ share, ...counts }) => bar.update(share, counts)).finally(() => bar.stop());
}
