import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { isDeepStrictEqual } from 'node:util';
import type * as IpAddr from 'ipaddr.js';
import { toHalfFloat, stringifyJson, typeModule, type Cell, type DataType } from '../../engine/index.ts';
import { CellPattern } from './spec-test.ts';

const WHOLE = /^[-+]?\d+$/;
const DECIMAL = /^[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|Infinity)$|^NaN$/;
const ISO_DATE =
  /^((?:[-+]\d{4,}|\d{4})(?:-\d\d(?:-\d\d)?)?)(?:T(\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?)?(Z|[-+]\d\d(?::?\d\d)?)?)?$/;

const SPATIAL_TYPES = ['geo_point', 'geo_shape', 'cartesian_point', 'cartesian_shape'] as const;

type Reader = (text: string) => Cell | CellPattern | undefined;

const whole: Reader = (text) => (WHOLE.test(text) ? BigInt(text) : undefined);
const integer: Reader = (text) => (WHOLE.test(text) ? Number(BigInt(text)) : undefined);
const decimal =
  (narrow = (value: number): number => value): Reader =>
  (text) =>
    DECIMAL.test(text) ? narrow(Number(text)) : undefined;

const NUMBER_READERS = new Map<string, Reader>([
  ['integer', integer],
  ['counter_integer', integer],
  ['long', whole],
  ['counter_long', whole],
  ['unsigned_long', whole],
  ['double', decimal()],
  ['counter_double', decimal()],
  ['float', decimal(Math.fround)],
  ['half_float', decimal(toHalfFloat)],
  ['scaled_float', decimal((value) => Math.round(value * 100) / 100)],
]);

const READERS = new Map<string, Reader>([
  ...NUMBER_READERS,
  ['dense_vector', decimal()],
  ['boolean', (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined)],
  ['date', (text) => readDate(text, 3)],
  ['date_nanos', (text) => readDate(text, 9)],
  ['ip', readIp],
  ...['aggregate_metric_double', 'exponential_histogram', 'histogram', 'tdigest', 'flattened'].map(
    (type): [string, Reader] => [type, readObject],
  ),
  ['date_range', readDateRange],
  ['keyword', readString],
  ['text', readString],
  ...SPATIAL_TYPES.map((type): [string, Reader] => [type, (text) => readGeometry(text, type)]),
]);

/** One value of a table, in the form that a response has it. Undefined if the text is no value of the type. */
export function readValue(text: string, type: string): Cell | CellPattern | undefined {
  if (text.toLowerCase() === 'null') return null;
  if (text === '{any}') return new CellPattern(text, () => true);
  const read = READERS.get(type);
  if (!read) return text;
  return NUMBER_READERS.has(type) && text.includes('..') ? readRange(text, read) : read(text);
}

function readRange(text: string, read: Reader): CellPattern | undefined {
  const [low, high, ...more] = text.split('..').map((bound) => read(bound.trim()));
  if (!isNumber(low) || !isNumber(high) || more.length > 0) return undefined;
  return new CellPattern(text, (actual) => isNumber(actual) && low <= actual && actual <= high);
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** A response gives UTC, with at least three digits of the second and no further trailing zeros. */
function readDate(text: string, digits: number): string | undefined {
  const parts = ISO_DATE.exec(text);
  if (!parts) return undefined;
  const [, day, hour = '00', minute = '00', second = '00', fraction = '', zone = 'Z'] = parts;
  const ending = `.${fraction.slice(0, digits).replace(/0+$/, '').padEnd(3, '0')}Z`;
  const local = `${/-\d\d-\d\d$/.test(day) ? day : `${day}-01-01`.replace(/(-\d\d-01)-01$/, '$1')}T${hour}:${minute}:${second}`;
  if (zone === 'Z') return local + ending;
  const instant = new Date(`${local}${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`);
  return Number.isNaN(instant.getTime()) ? undefined : instant.toISOString().replace(/\.000Z$/, ending);
}

function readIp(text: string): string | undefined {
  if (/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) return text;
  const { IPv6 } = createRequire(import.meta.url)('ipaddr.js') as typeof IpAddr;
  if (!IPv6.isValid(text)) return undefined;
  const address = IPv6.parse(text);
  return address.isIPv4MappedAddress() ? address.toIPv4Address().toString() : address.toRFC5952String();
}

/** The two characters `\n` stand for themselves or for a line break. */
function readString(text: string): string | CellPattern {
  const broken = (value: string): string => value.replaceAll('\\n', '\n');
  if (!text.includes('\\n')) return text;
  return new CellPattern(text, (actual) => typeof actual === 'string' && broken(actual) === broken(text));
}

function readGeometry(text: string, type: DataType): Cell | undefined {
  const module = typeModule(type);
  try {
    return module.toCell(module.parse(text));
  } catch {
    return undefined;
  }
}

/** `from..to` */
function readDateRange(text: string): CellPattern {
  const instants = (range: string): unknown[] => range.split('..').map((bound) => readDate(bound.trim(), 3) ?? bound);
  return new CellPattern(text, (actual) => isDeepStrictEqual(instants(String(actual)), instants(text)));
}

/** The cell is JSON that has lost its quotes, and so is YAML once its colons have a space. */
function readObject(text: string): CellPattern | undefined {
  if (!/^\{.*\}$/.test(text)) return undefined;
  const { parse } = createRequire(import.meta.url)('yaml') as typeof Yaml;
  const contentOf = (json: string): unknown => {
    try {
      return parse(json.replace(/["\\]/g, '').replace(/([{,]\s*[^\s:,{}[\]]+)\s*:/g, '$1: '));
    } catch {
      return json.replace(/["\\\s]/g, '');
    }
  };
  const textOf = (cell: Cell): string => (typeof cell === 'string' ? cell : stringifyJson(cell));
  return new CellPattern(text, (actual) => isDeepStrictEqual(contentOf(textOf(actual)), contentOf(text)));
}
