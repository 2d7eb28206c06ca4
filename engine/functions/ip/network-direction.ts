import { ipRangeHas, parseCidr, STRINGS, type IpRange } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';

type Network = (ip: string) => boolean;

function anyOf(...blocks: string[]): Network {
  let ranges: IpRange[] | undefined;
  return (ip) => (ranges ??= blocks.map(parseCidr)).some((range) => ipRangeHas(range, ip));
}

const noneOf =
  (...networks: Network[]): Network =>
  (ip) =>
    !networks.some((has) => has(ip));

const loopback = anyOf('127.0.0.0/8', '::1');
const unspecified = anyOf('0.0.0.0', '::');
const broadcast = anyOf('255.255.255.255');
const multicast = anyOf('224.0.0.0/4', 'ff00::/8');
const linkLocal = anyOf('169.254.0.0/16', 'fe80::/10');
const isPrivate = anyOf('10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', 'fc00::/7');
const interfaceMulticast: Network = (ip) => /^ff.1/.test(ip);
const linkMulticast4 = anyOf('224.0.0.0/24');
const linkMulticast: Network = (ip) => /^ff.2/.test(ip) || linkMulticast4(ip);
const unicast = noneOf(unspecified, loopback, multicast, linkLocal, broadcast);

const NAMED = new Map<string, Network>([
  ['loopback', loopback],
  ['unicast', unicast],
  ['global_unicast', unicast],
  ['multicast', multicast],
  ['interface_local_multicast', interfaceMulticast],
  ['link_local_unicast', linkLocal],
  ['link_local_multicast', linkMulticast],
  ['private', isPrivate],
  ['public', noneOf(loopback, unspecified, broadcast, linkLocal, linkMulticast, interfaceMulticast, isPrivate)],
  ['unspecified', unspecified],
]);

function direction(source: string, destination: string, networks: string[]): string {
  const isInternal = (ip: string): boolean => networks.some((name) => (NAMED.get(name) ?? anyOf(name))(ip));
  const [from, to] = [isInternal(source), isInternal(destination)];
  return from ? (to ? 'internal' : 'outbound') : to ? 'inbound' : 'external';
}

export const networkDirection: ScalarFunction = {
  kind: 'scalar',
  name: 'network_direction',
  aliases: ['netdir'],
  since: '9.3',
  description: 'Whether traffic is `inbound`, `outbound`, `internal` or `external`, given the internal networks.',
  parameters: [
    { name: 'source_ip', types: ['ip'], expects: 'ip' },
    { name: 'destination_ip', types: ['ip'], expects: 'ip' },
    { name: 'internal_networks', types: STRINGS, expects: 'string', examples: [...NAMED.keys(), '10.0.0.0/8'] },
  ],
  returns: 'keyword',
  valueOrder: 'ignored',
  bind: () => ({ shape: 'row', modes: ['single', 'single', 'list'], run: direction }),
};
