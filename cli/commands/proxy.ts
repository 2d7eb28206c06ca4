import { InvalidArgumentError, Option, type Command } from 'commander';
import { untilInterrupted } from '../exit.ts';
import { hostOption, parseDuration, parsePort, parseSize, portOption, wholeNumber } from '../options.ts';
import { exitCodeOf, failOnOption, type FailOn } from '../reporting.ts';
import { readSettingsElsewhere } from '../settings.ts';
import { addTargetOptions, type ConnectionFlags } from '../targets.ts';

interface ProxyFlags extends ConnectionFlags {
  readonly primary: string;
  readonly shadow: string;
  readonly host: string;
  readonly port: number;
  readonly adminHost: string;
  readonly adminPort: number;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly journal?: string;
  readonly report?: string;
  readonly sample?: number;
  readonly mirrorWrites?: boolean;
  readonly redact?: boolean;
  readonly labelHeader?: string;
  readonly failOn: FailOn;
  readonly queueSize?: number;
  readonly copyLimit?: number;
  readonly readRate?: number;
  readonly journalSize?: number;
  readonly shadowMemory?: number;
  readonly shadowTimeout?: number;
  readonly drainTimeout?: number;
}

/** A timer that is set for longer fires at once. */
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

function parseShare(text: string): number {
  const parts = /^(\d+\.?\d*|\.\d+)(%?)$/.exec(text);
  const share = parts ? Number(parts[1]) / (parts[2] ? 100 : 1) : NaN;
  if (share <= 1) return share;
  throw new InvalidArgumentError('Expected a share from 0 to 1, such as 0.1, or a percentage such as 10%.');
}

function parseTimeout(text: string): number {
  return Math.min(parseDuration(text), MAX_TIMER_MILLISECONDS);
}

export function copyLimitOption(): Option {
  const description = 'most data to copy to the shadow, or to read in order to check it (default: 256mb)';
  return new Option('--copy-limit <size>', description).argParser(parseSize);
}

export function addProxyCommand(program: Command): void {
  const command = program
    .command('proxy')
    .description('forward traffic to the primary, and check each query against the shadow');
  addTargetOptions(command, 'primary', 'shadow')
    .addOption(portOption(9201))
    .addOption(hostOption())
    .option(
      '--admin-port <number>',
      'port of the live page, /summary, the reports, /metrics, /health and /ready',
      parsePort,
      9202,
    )
    .option('--admin-host <address>', 'beyond loopback it takes a token, in ESQL_PARITY_ADMIN_TOKEN', '127.0.0.1')
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate')
    .option('--tls-key <file>', 'and this PEM key')
    .option('--journal <file>', 'append each comparison to this NDJSON file, and carry on from what it holds')
    .option('--report <dir>', 'write the reports there on exit')
    .option('--sample <share>', 'compare only this share of the queries, such as 0.1', parseShare)
    .option('--mirror-writes', 'repeat writes on a shadow that is a URL')
    .option('--redact', 'keep values and literals out of the journal, the reports and the live page')
    .option('--label-header <name>', 'record this header of each query, such as X-Opaque-Id, as its sender')
    .addOption(failOnOption())
    .optionsGroup('Limits:')
    .option('--queue-size <size>', 'most traffic to hold for the shadow (default: 64mb)', parseSize)
    .addOption(copyLimitOption())
    .option(
      '--read-rate <number>',
      'documents a second to read from large or busy indices (default: 5000)',
      wholeNumber(1),
    )
    .option('--journal-size <size>', 'rotate the journal at this size (default: 100mb)', parseSize)
    .option('--shadow-memory <size>', "heap of the shadow's thread (default: 2gb)", parseSize)
    .option('--shadow-timeout <duration>', 'longest time for one comparison (default: 5m)', parseTimeout)
    .option('--drain-timeout <duration>', 'longest time to finish work after SIGTERM (default: 25s)', parseTimeout)
    .action(runProxy);
  readSettingsElsewhere(command);
}

async function runProxy(flags: ProxyFlags): Promise<void> {
  const [{ startProxy }, { closingLine }, { readTextFile }, { pino }] = await Promise.all([
    import('../../proxy/index.ts'),
    import('../../reports/index.ts'),
    import('../../targets/index.ts'),
    import('pino'),
  ]);
  const { tlsCert, tlsKey } = flags;
  if ((tlsCert === undefined) !== (tlsKey === undefined)) throw new Error('--tls-cert and --tls-key go together');
  const logger = pino({ base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  const proxy = await startProxy({
    ...flags,
    adminToken: process.env.ESQL_PARITY_ADMIN_TOKEN,
    tls: tlsCert && tlsKey ? { cert: readTextFile(tlsCert), key: readTextFile(tlsKey) } : undefined,
    limits: {
      queueBytes: flags.queueSize,
      copyBytes: flags.copyLimit,
      documentsASecond: flags.readRate,
      journalBytes: flags.journalSize,
      shadowMemoryBytes: flags.shadowMemory,
      shadowMilliseconds: flags.shadowTimeout,
      drainMilliseconds: flags.drainTimeout,
    },
    progress: console.error,
    warn: (message) => logger.warn(message),
  });
  const interrupted = untilInterrupted();
  console.log(`listening on ${proxy.url}\nlive page at ${proxy.adminUrl}`);
  await interrupted;
  const summary = await proxy.close();
  console.log(closingLine({ summary, failsOnKnown: flags.failOn === 'known' }));
  process.exitCode = exitCodeOf(summary.mismatch > 0 || (flags.failOn === 'known' && summary.known > 0), flags.failOn);
}
