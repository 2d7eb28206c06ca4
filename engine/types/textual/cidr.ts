import { JavaException, ValueFailure } from '../../common/index.ts';
import { parseWholeNumber } from '../numeric/index.ts';
import { isIpv4, parseIp } from './ip.ts';

/** Both ends belong to the range. Addresses, as they are held, order as strings. */
export interface IpRange {
  readonly first: string;
  readonly last: string;
}

/** All addresses that share the first `bits` of the 128 with this one. */
export function ipBlock(ip: string, bits: number): IpRange {
  const address = BigInt(`0x${ip}`);
  const hostMask = (1n << BigInt(128 - bits)) - 1n;
  const held = (value: bigint): string => value.toString(16).padStart(32, '0');
  return { first: held(address & ~hostMask), last: held(address | hostMask) };
}

export function ipRangeHas({ first, last }: IpRange, ip: string): boolean {
  return ip >= first && ip <= last;
}

function illegal(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

/** Reads `address/prefix`, or a lone address. Throws a ValueFailure. */
export function parseCidr(text: string): IpRange {
  if (!text.includes('/')) return ipBlock(parseIp(text), 128);
  const parts = text.replace(/\/+$/, '').split('/');
  if (parts.length !== 2) throw illegal(`Expected [ip/prefix] but was [${text}]`);
  const [address, length] = parts;
  const ip = parseIp(address);
  if (isIpv4(ip) && address.includes(':')) {
    throw illegal(
      'CIDR notation is not allowed with IPv6-mapped IPv4 address [' +
        `${address} as it introduces ambiguity as to whether the prefix length should be interpreted as a v4 prefix length or a v6 prefix length`,
    );
  }
  const prefix = Number(parseWholeNumber(length));
  if (prefix !== (prefix | 0)) throw new ValueFailure(JavaException.numberFormat, `For input string: "${length}"`);
  const width = isIpv4(ip) ? 32 : 128;
  if (prefix < 0 || prefix > width) {
    throw illegal(
      `Illegal prefix length [${prefix}] in [${text}]. Must be 0-32 for IPv4 ranges, 0-128 for IPv6 ranges`,
    );
  }
  return ipBlock(ip, 128 - width + prefix);
}
