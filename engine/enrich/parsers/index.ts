import { illegalArgument } from '../../common/index.ts';
import { registeredDomain } from './domain.ts';
import { ipLocation } from './ip-location.ts';
import type { Parser, ParserOptions } from './parser.ts';
import { uriParts } from './uri.ts';
import { userAgent } from './user-agent.ts';

const PARSERS = {
  uri_parts: { options: [], make: () => uriParts },
  registered_domain: { options: [], make: () => registeredDomain },
  user_agent: { options: ['regex_file', 'extract_device_type', 'properties'], make: userAgent },
  ip_location: { options: ['database_file', 'first_only', 'properties'], make: ipLocation },
} satisfies Record<string, { options: string[]; make: (options: ParserOptions) => Parser }>;

export type { Parser };
export type ParserName = keyof typeof PARSERS;

export function parserFor(name: ParserName, given: ParserOptions): Parser {
  const options: readonly string[] = PARSERS[name].options;
  const unknown = [...given.keys()].find((key) => !options.includes(key));
  if (unknown === undefined) return PARSERS[name].make(given);
  throw illegalArgument(
    `Invalid option [${unknown}] in ${name.toUpperCase()}, expected one of [${options.join(', ')}]`,
  );
}
