// How the values of a query are read for a field whose values are ordered.
import type { JsonObject } from '../../common/index.ts';
import { textOf } from '../../store/index.ts';
import {
  compareDoubles,
  compareNatively,
  dateFormat,
  DEFAULT_DATE_FORMAT,
  fitsInteger,
  fitsLong,
  parseCidr,
  parseDateMath,
  parseIp,
  parseJavaDouble,
  toDateNanos,
  toDatetime,
  toHalfFloat,
  type Scalar,
} from '../../types/index.ts';
import { fault } from '../faults.ts';
import { mapBounds, operandText, type Interval, type Operand, type Range } from './search-field.ts';

export interface Scale<T extends Scalar = Scalar> {
  compare(a: T, b: T): number;
  /** The values that are equal to an operand; undefined if there are none. */
  equalTo(operand: Operand): Interval<T> | undefined;
  within(range: Range): Interval<T>;
}

export function between<T>(least: T, greatest = least): Interval<T> {
  return { lower: { value: least, isIncluded: true }, upper: { value: greatest, isIncluded: true } };
}

function plainScale<T extends Scalar>(read: (operand: Operand) => T, compare: Scale<T>['compare']): Scale<T> {
  return { compare, equalTo: (operand) => between(read(operand)), within: (range) => mapBounds(range, read) };
}

function doubleOf(operand: Operand): number {
  const text = operandText(operand);
  const number = parseJavaDouble(text);
  if (number !== undefined) return number;
  if (/^[+-]?\d*\.\d*\./.test(text.trim())) throw fault('multiple points');
  throw fault(text.trim() ? `For input string: "${text}"` : 'empty String');
}

/** A number with a fraction stays one: JavaScript compares it with a whole number exactly. */
function wholeScale(
  phrase: string,
  read: (operand: Operand) => number | bigint,
  fits: (whole: bigint) => boolean,
): Scale<number | bigint> {
  const readBound = (operand: Operand): number | bigint => {
    const value = read(operand);
    const whole = typeof value === 'bigint' ? value : Number.isFinite(value) ? BigInt(Math.trunc(value)) : undefined;
    if (Number.isNaN(value)) return 0;
    if (whole !== undefined && fits(whole)) return value;
    throw fault(`Value [${operandText(operand)}] is out of range for ${phrase}`);
  };
  return {
    compare: compareNatively,
    equalTo(operand) {
      const value = read(operand);
      return Number.isNaN(value) ? undefined : between(value);
    },
    within: (range) => mapBounds(range, readBound),
  };
}

function longOf(operand: Operand): number | bigint {
  const text = operandText(operand);
  const number = doubleOf(operand);
  if (/^[+-]?\d+(\.0*)?$/.test(text)) return BigInt(text.split('.')[0]);
  if (Number.isInteger(number) && !/^[\d.eE+-]+$/.test(text)) throw fault(`For input string: "${text}"`);
  return number;
}

const readFloat = (operand: Operand): number => Math.fround(doubleOf(operand));

function booleanOf(operand: Operand): boolean {
  const text = operandText(operand);
  if (text === 'true' || text === 'false') return text === 'true';
  throw fault(`Can't parse boolean value [${text}], expected [true] or [false]`);
}

const readIp = (operand: Operand): string => parseIp(operandText(operand));

const IP_SCALE: Scale<string> = {
  ...plainScale(readIp, compareNatively),
  equalTo(operand) {
    const { first, last } = parseCidr(operandText(operand));
    return between(first, last);
  },
};

/** A date that lacks some parts stands for all the time that it covers. */
function dateScale(mapping: JsonObject, now: bigint): Scale<bigint> {
  const hasNanos = mapping.type === 'date_nanos';
  const ownFormat = textOf(
    mapping.format ?? (hasNanos ? 'strict_date_optional_time_nanos||epoch_millis' : DEFAULT_DATE_FORMAT),
  );
  const locale = textOf(mapping.locale ?? 'en');
  const within = ({ lower, upper, format: given, zone }: Range): Interval<bigint> => {
    const isNumeric = [lower, upper].some((bound) => ['bigint', 'number'].includes(typeof bound?.value));
    const format = given ?? (isNumeric ? 'epoch_millis' : dateFormat(ownFormat, { locale }));
    const read = (operand: Operand, roundUp: boolean): bigint => {
      const nanos = parseDateMath(operandText(operand), { now, format, zone, roundUp });
      return hasNanos ? toDateNanos(nanos) : toDatetime(nanos);
    };
    return {
      lower: lower && { ...lower, value: read(lower.value, !lower.isIncluded) },
      upper: upper && { ...upper, value: read(upper.value, upper.isIncluded) },
    };
  };
  return { compare: compareNatively, equalTo: (operand) => within(between(operand)), within };
}

/** Values are kept as whole multiples of one over the factor. */
function scaledFloatScale(factor: number): Scale<number> {
  const steps = (value: number): number => Number((value * factor).toPrecision(15));
  const compare = (a: number, b: number): number => compareNatively(steps(a), steps(b));
  const equalTo = (operand: Operand): Interval<number> => between(Math.round(doubleOf(operand) * factor) / factor);
  return { ...plainScale(doubleOf, compare), equalTo };
}

/** By the `type` of a field, or of the bounds of a range field. */
export function scaleOf(type: string, mapping: JsonObject, now: bigint): Scale | undefined {
  switch (type) {
    case 'byte':
    case 'short':
    case 'integer':
      return wholeScale('an integer', doubleOf, fitsInteger);
    case 'long':
      return wholeScale('a long', longOf, fitsLong);
    case 'unsigned_long':
      return wholeScale('an unsigned long', longOf, () => true);
    case 'double':
      return plainScale(doubleOf, compareDoubles);
    case 'float':
      return plainScale(readFloat, compareDoubles);
    case 'half_float':
      // A term is rounded as the values were. The bounds of a range are not.
      return {
        ...plainScale(readFloat, compareDoubles),
        equalTo: (operand) => between(toHalfFloat(readFloat(operand))),
      };
    case 'scaled_float':
      return scaledFloatScale(Number(mapping.scaling_factor));
    case 'boolean':
      return plainScale(booleanOf, compareNatively);
    case 'ip':
      return IP_SCALE;
    case 'date':
    case 'date_nanos':
      return dateScale(mapping, now);
    default:
      return undefined;
  }
}
