import { InvalidArgumentError, Option, type Command } from 'commander';

/** Part `index` of `count`, counting from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** A parser for whole numbers within bounds. */
export function wholeNumber(min = 0, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    const bounds = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Expected a whole number ${bounds}.`);
  };
}

export const parsePort = wholeNumber(0, 65535);

export function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/4.');
}

const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** `500ms`, `30s`, `5m` or `2h`, in milliseconds. A bare number is seconds. */
export function parseDuration(text: string): number {
  const parts = /^(\d+(?:\.\d+)?)(ms|s|m|h)?$/.exec(text);
  if (!parts) throw new InvalidArgumentError('Expected a duration such as 500ms, 30s, 5m or 2h.');
  return Number(parts[1]) * MILLISECONDS[(parts[2] ?? 's') as keyof typeof MILLISECONDS];
}

/** A time in ISO 8601, in UTC unless it names a zone, or a duration such as `2h` or `7d` before now. */
export function parseTime(text: string): number {
  const ago = /^(\d+(?:\.\d+)?)(s|m|h|d)$/.exec(text);
  if (ago) return Date.now() - (ago[2] === 'd' ? parseDuration(`${ago[1]}h`) * 24 : parseDuration(text));
  const iso = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(text);
  const time = iso ? Date.parse(`${iso[1]}T${iso[2] ?? '00:00'}${iso[3] ?? 'Z'}`) : NaN;
  // Date.parse takes the 30th of February.
  if (iso && !Number.isNaN(time) && new Date(iso[1]).toISOString().startsWith(iso[1])) return time;
  throw new InvalidArgumentError(
    'Expected a time such as 2025-03-01 or 2025-03-01T08:00Z, or an age such as 2h or 7d.',
  );
}

const BYTES = { b: 1, kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30 };

export function parseSize(text: string): number {
  const parts = /^(\d+(?:\.\d+)?)(b|kb|mb|gb)$/.exec(text.toLowerCase());
  if (!parts || Number(parts[1]) === 0) throw new InvalidArgumentError('Expected a size such as 512kb, 64mb or 2gb.');
  return Math.ceil(Number(parts[1]) * BYTES[parts[2] as keyof typeof BYTES]);
}

export function parseRegExp(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

export function portOption(defaultPort: number): Option {
  return new Option('--port <number>', 'port to listen on; 0 takes a free one')
    .argParser(parsePort)
    .default(defaultPort);
}

export function hostOption(): Option {
  return new Option('--host <address>', 'address to listen on').default('127.0.0.1');
}

export function shardOption(): Option {
  return new Option('--shard <i/n>', 'do only part I of N').argParser(parseShard);
}

function dataOption(): Option {
  return new Option(
    '--data <path>',
    'a data or log file, - for standard input, INDEX=PATH, a folder of files, or a folder with a datasets.json (repeatable)',
  )
    .argParser((path: string, earlier: string[]) => [...earlier, path])
    .default([], 'none');
}

const DATA_FORMATS = ['csv', 'json', 'lines'] as const;

export interface DataFlags {
  readonly data: readonly string[];
  readonly encoding?: string;
  readonly dataFormat?: (typeof DATA_FORMATS)[number];
  readonly skipBadLines?: boolean;
}

export function addDataOptions(command: Command): Command {
  return command
    .addOption(dataOption())
    .addOption(
      new Option('--data-format <format>', 'what the data files hold (default: detected)').choices(DATA_FORMATS),
    )
    .option('--skip-bad-lines', 'leave out the lines of data files that cannot be loaded, and count them')
    .option('--encoding <name>', 'code page of data files that are not Unicode, such as windows-1252', parseEncoding);
}

function parseEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new InvalidArgumentError('Expected the name of an encoding, such as windows-1252 or shift_jis.');
  }
}

export function repeatOption(): Option {
  return new Option('--repeat <n>', 'time two clusters on each query this many times').argParser(wholeNumber(0, 1000));
}

export function nowOption(): Option {
  return new Option('--now <time>', "stop the engine's clock at this time, such as 2025-03-01T12:00:00Z");
}
