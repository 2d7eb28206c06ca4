import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { illegalArgument, unsupported } from '../../common/index.ts';
import { toList } from '../../types/index.ts';
import { keywords, type Parser, type ParserOptions } from './parser.ts';

type Rule = Readonly<Record<string, string | undefined>>;

/** Gives the name and the parts of the version, by the first rule that matches. */
type Matcher = (text: string) => (string | undefined)[];

const MAX_LENGTH = 2000;

/** `members` name what a rule may put in the place of each group. */
function matcherOf(rules: readonly Rule[], members: readonly string[]): Matcher {
  const patterns = rules.map(({ regex = '', regex_flag }) => new RegExp(regex, regex_flag));
  return (text) => {
    for (const [at, pattern] of patterns.entries()) {
      const groups = pattern.exec(text);
      if (!groups) continue;
      const filled = (template: string | undefined): string | undefined =>
        template?.replace(/\$(\d)/g, (_, group: string) => groups[Number(group)] ?? '').trim();
      return members.map((member, i) => (filled(rules[at][member]) ?? groups[i + 1]) || undefined);
    }
    return [];
  };
}

let matchers: Record<'agent' | 'os' | 'device', Matcher> | undefined;

/** The rules are those of the ua-parser project, of which Elasticsearch ships a copy. */
function loadMatchers(): NonNullable<typeof matchers> {
  const require = createRequire(import.meta.url);
  const text = readFileSync(require.resolve('uap-core/regexes.yaml'), 'utf8');
  const rules = (require('yaml') as typeof Yaml).parse(text) as Record<string, Rule[]>;
  const versions = (prefix: string): string[] => [1, 2, 3, 4].map((part) => `${prefix}v${part}_replacement`);
  return {
    agent: matcherOf(rules.user_agent_parsers, ['family_replacement', ...versions('')]),
    os: matcherOf(rules.os_parsers, ['os_replacement', ...versions('os_')]),
    device: matcherOf(rules.device_parsers, ['device_replacement']),
  };
}

function versionOf(parts: readonly (string | undefined)[]): string | undefined {
  return parts.slice(0, [...parts, undefined].indexOf(undefined)).join('.') || undefined;
}

/** Elasticsearch has rules of its own for this. Only the cases that leave no doubt are answered. */
function deviceType(device: string | undefined, os: string | undefined): string {
  const type = { Spider: 'Robot', iPhone: 'Phone', iPad: 'Tablet', Mac: 'Desktop' }[device ?? ''];
  if (type) return type;
  if (device === undefined && /^(Windows|Mac OS X|Ubuntu)$/.test(os ?? '')) return 'Desktop';
  throw unsupported(`the type of the device [${device ?? os ?? 'Other'}] in USER_AGENT`);
}

const PROPERTIES: Readonly<Record<string, string>> = {
  name: 'name',
  version: 'version',
  os: 'os.name os.version os.full',
  device: 'device.name',
};

export function userAgent(options: ParserOptions): Parser {
  const wanted = toList(options.get('properties') ?? Object.keys(PROPERTIES)).map((it) => String(it).toLowerCase());
  const unknown = wanted.find((it) => !Object.hasOwn(PROPERTIES, it));
  if (unknown)
    throw illegalArgument(`illegal property value [${unknown}]. valid values are [name, os, device, version]`);
  const hasType = options.get('extract_device_type') === true && wanted.includes('device');
  const names = Object.entries(PROPERTIES).flatMap(([property, it]) => (wanted.includes(property) ? it : []));
  return {
    fields: [...names, ...(hasType ? ['device.type'] : [])].flatMap(keywords),
    open() {
      if (options.has('regex_file')) throw unsupported('USER_AGENT with a [regex_file]');
      const { agent, os, device } = (matchers ??= loadMatchers());
      return (text) => {
        if (text.length > MAX_LENGTH) throw unsupported(`USER_AGENT of more than ${MAX_LENGTH} characters`);
        const [[name, ...version], [system, ...release], [model]] = [agent, os, device].map((match) => match(text));
        return {
          name,
          version: versionOf(version),
          'os.name': system,
          'os.version': versionOf(release),
          'os.full': versionOf(release) && `${system} ${versionOf(release)}`,
          'device.name': model,
          'device.type': hasType ? deviceType(model, system) : undefined,
        };
      };
    },
  };
}
