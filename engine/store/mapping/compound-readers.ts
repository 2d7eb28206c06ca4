import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../common/index.ts';
import {
  MAX_INTEGER,
  MAX_LONG,
  MIN_INTEGER,
  MIN_LONG,
  parseHexVector,
  rangeOf,
  typeModule,
  type Bound,
  type DataType,
  type Scalar,
} from '../../types/index.ts';
import { entriesOf, tokenOf } from '../json-members.ts';
import { floatReader, malformed, readText, type Reader } from './scalar-readers.ts';

/** One `key\0value` for each leaf. */
export function flattenedReader(ignoreAbove: number, nullValue: string | undefined): Reader {
  const leaves = (key: string, value: Json): string[] => {
    if (isJsonArray(value)) return value.flatMap((item) => leaves(key, item));
    if (isJsonObject(value))
      return entriesOf(value).flatMap(([name, item]) => leaves(key ? `${key}.${name}` : name, item));
    const text = value === null ? nullValue : readText(value);
    return text === undefined || text.length > ignoreAbove ? [] : [`${key}\0${text}`];
  };
  return (value) => {
    if (isJsonObject(value)) return leaves('', value);
    throw malformed(`Failed to parse object: expecting token of type [START_OBJECT] but found [${tokenOf(value)}]`);
  };
}

export function vectorReader(path: string, { dims, element_type: elementType }: JsonObject): Reader {
  const readFloat = floatReader('float', false);
  const size = dims === undefined ? undefined : Number(dims) / (elementType === 'bit' ? 8 : 1);
  return (value) => {
    if (typeof value !== 'string' && !isJsonArray(value))
      throw malformed(`Expected an array of numbers but found [${tokenOf(value)}]`);
    const vector = typeof value === 'string' ? parseHexVector(value) : value.map((item) => readFloat(item) as number);
    if (size === undefined || vector.length === size) return vector;
    throw malformed(
      `The [dense_vector] field [${path}] has a different number of dimensions [${vector.length}] than defined in the mapping [${size}]`,
    );
  };
}

interface Domain {
  readonly least: Scalar;
  readonly greatest: Scalar;
  /** The next value above (1) or below (-1). */
  step(value: Scalar, direction: 1 | -1): Scalar;
}

const ipOf = (address: bigint): string => address.toString(16).padStart(32, '0');

function stepDouble(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  const bits = new BigInt64Array(new Float64Array([value]).buffer);
  bits[0] += BigInt(direction * Math.sign(value));
  return new Float64Array(bits.buffer)[0];
}

const LONGS: Domain = { least: MIN_LONG, greatest: MAX_LONG, step: (value, by) => (value as bigint) + BigInt(by) };
const DOMAINS = {
  integer: { least: MIN_INTEGER, greatest: MAX_INTEGER, step: (value, by) => (value as number) + by },
  long: LONGS,
  datetime: LONGS,
  double: { least: -Infinity, greatest: Infinity, step: (value, by) => stepDouble(value as number, by) },
  ip: {
    least: ipOf(0n),
    greatest: ipOf(2n ** 128n - 1n),
    step: (value, by) => ipOf(BigInt(`0x${value as string}`) + BigInt(by)),
  },
} satisfies Partial<Record<DataType, Domain>>;

export type BoundType = keyof typeof DOMAINS;

function cidrBounds(text: string): Scalar[] {
  const [, address, prefix] = /^([^/]+)\/(\d{1,3})$/.exec(text) ?? [];
  if (!address) throw malformed(`Expected [ip/prefix] but was [${text}]`);
  const freeBits = (address.includes(':') ? 128 : 32) - Number(prefix);
  if (freeBits < 0) throw malformed(`Illegal prefix length [${prefix}] in [${text}]`);
  const mask = (1n << BigInt(freeBits)) - 1n;
  const bits = BigInt(`0x${typeModule('ip').parse(address) as string}`);
  return [ipOf(bits & ~mask), ipOf(bits | mask)];
}

/** Gives the least and the greatest value that a range includes. */
export function rangeReader(path: string, type: BoundType, readBound: Reader): Reader {
  const domain: Domain = DOMAINS[type];
  return (value) => {
    if (type === 'ip' && typeof value === 'string') return cidrBounds(value);
    if (!isJsonObject(value)) throw malformed(`error parsing field [${path}], expected an object`);
    let [from, to] = [domain.least, domain.greatest];
    for (const [name, json] of entriesOf(value)) {
      if (!/^[gl]te?$/.test(name)) throw malformed(`error parsing field [${path}], with unknown parameter [${name}]`);
      const bound = json === null ? null : (readBound(json) as Scalar | null);
      if (bound === null) continue;
      if (name.startsWith('g')) from = name === 'gt' ? domain.step(bound, 1) : bound;
      else to = name === 'lt' ? domain.step(bound, -1) : bound;
    }
    const module = typeModule(type);
    if (module.compare(from, to) <= 0) return [from, to];
    throw malformed(`min value (${module.print(from)}) is greater than max value (${module.print(to)})`);
  };
}

/** ES|QL's ranges leave out their end. They come in the order of their bounds. */
export function rangeLoader(type: 'datetime' | 'double'): (bounds: Bound[]) => string[] {
  const domain: Domain = DOMAINS[type];
  const module = typeModule(type === 'double' ? 'double_range' : 'date_range');
  const endAfter = (last: Bound): Bound => (last === domain.greatest ? last : (domain.step(last, 1) as Bound));
  return (bounds) =>
    bounds
      .flatMap((from, at) => (at % 2 ? [] : rangeOf(from, endAfter(bounds[at + 1]))))
      .sort((a, b) => module.compare(a, b));
}
