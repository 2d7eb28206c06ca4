import { Option, type Command } from 'commander';
import type { Target, TargetRole } from '../targets/index.ts';
import { printNote } from './notes.ts';
import { parseDuration } from './options.ts';

const KINDS = 'engine[:DIALECT], a URL, elasticsearch[:VERSION], docker:VERSION, jars:VERSION or a configured name';

/** What `addTargetOptions` gives an action, besides the name of each target under its role. */
export interface ConnectionFlags {
  readonly config?: string;
  readonly ca?: string;
  readonly requestTimeout?: number;
  readonly now?: string;
}

const ROLE_OPTIONS: Record<TargetRole, () => Option> = {
  target: () => new Option('--target <target>', KINDS).default('engine'),
  primary: () => new Option('--primary <target>', `the side taken as right: ${KINDS}`).makeOptionMandatory(),
  shadow: () => new Option('--shadow <target>', 'the side checked against it').default('engine'),
};

/** Adds `--target`, or `--primary` and `--shadow`, and the flags that say how to connect. */
export function addTargetOptions(command: Command, ...roles: TargetRole[]): Command {
  for (const role of roles) command.addOption(ROLE_OPTIONS[role]());
  return command
    .option('--config <file>', 'named targets and their credentials (default: esql-parity.yml, if there is one)')
    .option('--ca <file>', 'PEM certificate of a private certificate authority');
}

export function requestTimeoutOption(): Option {
  return new Option(
    '--request-timeout <duration>',
    'give up on a silent server after this long (default: 5m)',
  ).argParser((text) => Math.ceil(parseDuration(text)));
}

/** Opens the target of each role, in the order given, and closes them when `use` is done. */
export async function withTargets<Role extends TargetRole, T>(
  flags: ConnectionFlags & Readonly<Record<Role, string>>,
  roles: readonly Role[],
  use: (...targets: Target[]) => Promise<T>,
): Promise<T> {
  const { DEFAULT_DIALECT, dialectOfVersion } = await import('../engine/index.ts');
  const { openTarget } = await import('../targets/index.ts');
  const { config, ca, requestTimeout } = flags;
  const targets: Target[] = [];
  try {
    for (const role of roles) {
      // A shadow that is plain `engine` speaks the dialect of the primary.
      const isFollower = role === 'shadow' && flags[role] === 'engine' && targets.length > 0;
      const dialect = isFollower ? dialectOfVersion(targets[0].version) : DEFAULT_DIALECT;
      const name = dialect === DEFAULT_DIALECT ? flags[role] : `engine:${dialect}`;
      targets.push(await openTarget(name, { role, config, ca, requestTimeout, log: printNote }));
    }
    for (const { name, engine } of flags.now === undefined ? [] : targets) {
      if (!engine) throw new Error(`--now sets the engine's clock, and ${name} is not the engine`);
      engine.setNow(flags.now);
    }
    return await use(...targets);
  } finally {
    await Promise.all(targets.map((target) => target.close()));
  }
}
