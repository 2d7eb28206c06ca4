import { dirname, resolve } from 'node:path';
import type { Command, Option } from 'commander';

const SWITCHES = new Map([
  ...['true', '1', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'off'].map((word) => [word, false] as const),
]);

/** Lets the environment, and after it the config file, give each flag of the proxy that the command line does not. */
export function readSettingsElsewhere(command: Command): void {
  const required = command.options.filter(({ mandatory }) => mandatory);
  for (const option of required) option.makeOptionMandatory(false);
  const isOpen = (option: Option): boolean =>
    (command.getOptionValueSource(option.attributeName()) ?? 'default') === 'default';

  command.addHelpText(
    'after',
    '\nEach flag can also be set as ESQL_PARITY_ADMIN_PORT, or as proxy.admin-port in --config.',
  );
  command.hook('preAction', async () => {
    for (const option of command.options.filter(isOpen)) {
      const variable = `ESQL_PARITY_${option.name().toUpperCase().replaceAll('-', '_')}`;
      const text = process.env[variable];
      // ESQL_PARITY_CA is the primary's alone. Kubernetes sets NAME_PORT=tcp://… for a service of that name.
      if (!text || option.name() === 'ca' || text.startsWith('tcp://')) continue;
      command.setOptionValueWithSource(option.attributeName(), valueOf(option, text, variable), 'env');
    }

    const { readConfig } = await import('../targets/index.ts');
    const { file = '', proxy } = await readConfig(command.getOptionValue('config') as string | undefined);
    for (const [key, text] of Object.entries(proxy)) {
      const option = command.options.find((it) => key !== 'config' && [it.name(), it.attributeName()].includes(key));
      if (!option) throw new Error(`${file}: proxy.${key}: there is no such setting; proxy --help lists them`);
      const given = /<(file|dir)>/.test(option.flags) ? resolve(dirname(file), text) : text;
      const value = valueOf(option, given, `${file}: proxy.${key}`);
      if (isOpen(option)) command.setOptionValueWithSource(option.attributeName(), value, 'config');
    }
    for (const { flags } of required.filter(isOpen)) command.error(`error: required option '${flags}' not specified`);
  });
}

function valueOf(option: Option, text: string, place: string): unknown {
  try {
    if (!option.isBoolean()) return option.parseArg ? option.parseArg(text, undefined) : text;
    const value = SWITCHES.get(text.toLowerCase());
    if (value === undefined) throw new Error('Expected true or false.');
    return value;
  } catch (error) {
    throw new Error(`${place}: ${(error as Error).message}`, { cause: error });
  }
}
