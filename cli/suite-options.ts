import type { Command } from 'commander';
import { addDataOptions, parseRegExp, shardOption, type DataFlags, type Shard } from './options.ts';
import { addReportingOptions, type ReportingOptions } from './reporting.ts';
import { requestTimeoutOption, type ConnectionFlags } from './targets.ts';

/** What `run` and `diff` have in common. */
export interface SuiteFlags extends ConnectionFlags, DataFlags, ReportingOptions {
  readonly filter?: RegExp;
  readonly shard?: Shard;
  readonly disposable?: boolean;
  readonly load?: boolean;
  readonly knownDivergences: boolean;
}

export function addSuiteOptions(command: Command): Command {
  addDataOptions(command)
    .option('--filter <regexp>', 'only the tests whose name or path matches', parseRegExp)
    .addOption(shardOption())
    .addOption(requestTimeoutOption())
    .option('--no-known-divergences', 'let a difference fail also where Elasticsearch is known to be wrong')
    .option('--no-load', 'take a server at a URL to hold the data already; the command data writes it')
    .option('--disposable', 'let YAML tests run against a URL; they DELETE EVERY INDEX there');
  return addReportingOptions(command);
}

/** The start of a command that repeats one test. `--disposable` is left for the user to give again. */
export function commandToRepeat(
  name: string,
  flags: SuiteFlags,
  more: Record<string, string | number | boolean | undefined>,
): string[] {
  const { config, ca, encoding, data, knownDivergences } = flags;
  const words = Object.entries<(typeof more)[string]>({
    ...more,
    config,
    ca,
    encoding,
    'data-format': flags.dataFormat,
    'skip-bad-lines': flags.skipBadLines,
    'no-load': flags.load === false,
    'no-known-divergences': !knownDivergences,
  }).flatMap(([flag, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? [`--${flag}`] : [`--${flag}`, String(value)];
  });
  return ['esql-parity', name, ...words, ...data.flatMap((path) => ['--data', path])];
}
