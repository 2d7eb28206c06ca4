import { ipRangeHas, parseCidr, STRINGS, type IpRange } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { orFailQuery } from '../fail-query.ts';

export const cidrMatch: ScalarFunction = {
  kind: 'scalar',
  name: 'cidr_match',
  description: 'Whether an address lies in any of the CIDR blocks.',
  parameters: [
    { name: 'ip', types: ['ip'], expects: 'ip' },
    {
      name: 'blockX',
      types: STRINGS,
      expects: 'string',
      variadic: true,
      examples: ['10.0.0.0/8', '192.168.1.0/24', '127.0.0.1', '0.0.0.0/0', 'fe80::/10', '::1/128'],
    },
  ],
  returns: 'boolean',
  bind() {
    const lastRead: { text: string; range: IpRange }[] = [];
    // A malformed block fails the query, though only once an address is tried against it.
    const rangeAt = (text: string, index: number): IpRange => {
      if (lastRead.at(index)?.text !== text) lastRead[index] = { text, range: orFailQuery(() => parseCidr(text)) };
      return lastRead[index].range;
    };
    return {
      shape: 'row',
      run: (ip: string, ...blocks: string[]) => blocks.some((text, index) => ipRangeHas(rangeAt(text, index), ip)),
    };
  },
};
