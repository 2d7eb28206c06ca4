import { JavaException, ValueFailure } from '../../common/index.ts';
import { compareNatively, type TypeModule } from '../type-module.ts';

/** An IPv4 address is held as the IPv6 address that maps it. */
const IPV4_PREFIX = '00000000000000000000ffff';
const GROUPS = 8;

export const LEADING_ZEROS = ['reject', 'octal', 'decimal'] as const;
/** What to make of an IPv4 part such as `010`. */
export type LeadingZeros = (typeof LEADING_ZEROS)[number];

export function isIpv4(ip: string): boolean {
  return ip.startsWith(IPV4_PREFIX);
}

const HEX_DIGITS = Buffer.from('0123456789abcdef');
/** The address being read. Joined from pieces instead, a string would be slow to hash and compare. */
const ipv4Codes = [...Buffer.from(IPV4_PREFIX.padEnd(GROUPS * 4, '0'))];

/** The part from `start` up to `end`, or NaN. */
function readOctet(text: string, start: number, end: number, leadingZeros: LeadingZeros): number {
  const isPadded = end - start > 1 && text[start] === '0';
  if (end <= start || (isPadded && leadingZeros === 'reject')) return NaN;
  const radix = isPadded && leadingZeros === 'octal' ? 8 : 10;
  let octet = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - 48;
    octet = digit >= 0 && digit < radix ? octet * radix + digit : NaN;
  }
  return octet;
}

function readIpv4(text: string, leadingZeros: LeadingZeros): string | undefined {
  for (let start = 0, part = 1; part <= 4; part++) {
    const end = part < 4 ? text.indexOf('.', start) : text.length;
    const octet = readOctet(text, start, end, leadingZeros);
    if (!(octet <= 255)) return undefined;
    ipv4Codes[IPV4_PREFIX.length + 2 * part - 2] = HEX_DIGITS[octet >> 4];
    ipv4Codes[IPV4_PREFIX.length + 2 * part - 1] = HEX_DIGITS[octet & 15];
    start = end + 1;
  }
  return String.fromCharCode(...ipv4Codes);
}

function readGroups(text: string): string | undefined {
  if (text === '') return '';
  const groups = text.split(':').map((group) => /^0*([\da-f]{1,4})$/i.exec(group)?.[1].padStart(4, '0'));
  return groups.includes(undefined) ? undefined : groups.join('').toLowerCase();
}

function readIpv6(text: string): string | undefined {
  const tailAt = text.lastIndexOf(':') + 1;
  if (text.includes('.', tailAt)) {
    const tail = readIpv4(text.slice(tailAt), 'reject');
    return tail && readIpv6(`${text.slice(0, tailAt)}${tail.slice(-8, -4)}:${tail.slice(-4)}`);
  }
  const halves = text.split('::').map(readGroups);
  if (halves.length > 2 || halves.includes(undefined)) return undefined;
  const [head = '', tail = ''] = halves;
  const missing = GROUPS * 4 - head.length - tail.length;
  return (halves.length === 1 ? missing === 0 : missing > 0) ? head + '0'.repeat(missing) + tail : undefined;
}

function readIp(text: string, leadingZeros: LeadingZeros): string | undefined {
  // The zone of an IPv6 address, as in `fe80::1%eth0`, is dropped.
  return text.includes(':') ? readIpv6(text.replace(/%.+$/s, '')) : readIpv4(text, leadingZeros);
}

function refuse(text: string): never {
  throw new ValueFailure(JavaException.illegalArgument, `'${text}' is not an IP string literal.`);
}

/** As a document, a block or an implicit cast is read. */
export function parseIp(text: string): string {
  return readIp(text, 'reject') ?? refuse(text);
}

/** As TO_IP reads: it does not look beyond the fourth part of an IPv4 address. */
export function convertToIp(text: string, leadingZeros: LeadingZeros = 'reject'): string {
  return readIp(text.includes(':') ? text : text.split('.', 4).join('.'), leadingZeros) ?? refuse(text);
}

function split(hex: string, width: number): number[] {
  return Array.from({ length: hex.length / width }, (_, i) => parseInt(hex.slice(i * width, (i + 1) * width), 16));
}

/** The first longest run of two or more zero groups becomes `::`. */
function printIp(ip: string): string {
  if (isIpv4(ip)) return split(ip.slice(IPV4_PREFIX.length), 2).join('.');
  const full = split(ip, 4)
    .map((group) => group.toString(16))
    .join(':');
  const [longest] = [...full.matchAll(/(?:^|:)0(?::0)+(?::|$)/g)].sort((a, b) => zeros(b[0]) - zeros(a[0]));
  return longest ? `${full.slice(0, longest.index)}::${full.slice(longest.index + longest[0].length)}` : full;
}

function zeros(run: string): number {
  return run.replaceAll(':', '').length;
}

export const ipModule: TypeModule<string> = {
  storage: 'boxed',
  parse: parseIp,
  print: printIp,
  toCell: printIp,
  compare: compareNatively,
};
