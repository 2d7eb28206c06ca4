import { isJsonObject, JavaException, JsonNumber, ValueFailure, type Json } from '../../common/index.ts';
import {
  fitsInteger,
  fitsLong,
  fitsUnsignedLong,
  parseJavaDouble,
  printDouble,
  toHalfFloat,
  type Scalar,
} from '../../types/index.ts';
import { tokenOf } from '../json-members.ts';

/** Reads one value of a document, which is not null. Gives null for what counts as null. Throws a ValueFailure. */
export type Reader = (value: Json) => Scalar | Scalar[] | null;

/** Thrown where the way a number was written matters and JSON.parse has lost it. The document is then read again. */
export const NEEDS_DIGITS = Symbol('needs digits');

export function malformed(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

function wrongToken(message: string): ValueFailure {
  return new ValueFailure('org.elasticsearch.xcontent.XContentParseException', message);
}

export function readText(value: Json): string {
  if (typeof value === 'string') return value.toWellFormed();
  if (typeof value === 'number') throw NEEDS_DIGITS;
  if (isJsonObject(value)) throw malformed('Expected text but found START_OBJECT');
  return String(value);
}

/** In a term, half a surrogate pair becomes a question mark. */
export function readTerm(value: Json): string {
  return typeof value === 'string' && !value.isWellFormed() ? value.replace(/\p{Surrogate}/gu, '?') : readText(value);
}

/** A number that is loaded from `_source` is parsed and printed again. */
export function readSourceText(value: Json): string {
  if (!(value instanceof JsonNumber)) return readText(value);
  return /[.eE]/.test(value.value) ? printDouble(Number(value)) : String(BigInt(value.value));
}

export function readBoolean(value: Json): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value !== 'string') throw wrongToken(`Current token (${tokenOf(value)}) not of boolean type`);
  if (value === 'true' || value === 'false' || value === '') return value === 'true';
  throw malformed(`Failed to parse value [${value}] as only [true] or [false] are allowed.`);
}

/** The digits of a number or of a string that stands for one; null for the empty string. */
function digitsOf(value: Json, javaType: string, coerce: boolean): string | null {
  if (typeof value === 'number') throw NEEDS_DIGITS;
  if (value instanceof JsonNumber) return value.value;
  if (isJsonObject(value)) throw malformed('Cannot parse object as number');
  if (typeof value !== 'string') {
    const token = `VALUE_${String(value).toUpperCase()}`;
    throw wrongToken(`Current token (${token}) not numeric, can not use numeric value accessors`);
  }
  if (!coerce) throw malformed(`${javaType} value passed as String`);
  return value === '' ? null : value;
}

function doubleOf(digits: string): number {
  const number = parseJavaDouble(digits);
  if (number === undefined) throw new ValueFailure(JavaException.numberFormat, `For input string: "${digits}"`);
  return number;
}

function refuseFraction(number: number, javaType: string, coerce: boolean): void {
  if (coerce || Number.isInteger(number)) return;
  throw malformed(`${printDouble(number)} cannot be converted to ${javaType} without data loss`);
}

const SMALL_INTEGERS = {
  byte: { bound: 2 ** 7, javaType: 'Integer', phrase: 'a byte' },
  short: { bound: 2 ** 15, javaType: 'Short', phrase: 'a short' },
  integer: { bound: 2 ** 31, javaType: 'Integer', phrase: 'an integer' },
};

export function integerReader(kind: keyof typeof SMALL_INTEGERS, coerce: boolean): Reader {
  const { bound, javaType, phrase } = SMALL_INTEGERS[kind];
  return (value) => {
    if (typeof value === 'number' && (value | 0) === value && value >= -bound && value < bound) return value | 0;
    const digits = digitsOf(value, javaType, coerce);
    if (digits === null) return null;
    const number = doubleOf(digits);
    const whole = Math.trunc(number);
    if (whole < -bound || whole >= bound || (!fitsInteger(number) && !Number.isNaN(number))) {
      throw malformed(`Value [${digits}] is out of range for ${phrase}`);
    }
    refuseFraction(number, javaType, coerce);
    return whole | 0;
  };
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([+-]?\d{1,9}))?$/;
const MAX_WHOLE_DIGITS = 21;

/** The whole part of a decimal, exactly. Anything of more than 21 digits is given as a number that fits no type. */
function wholePartOf(digits: string): bigint {
  const [, sign, whole, fraction, exponent] = DECIMAL.exec(digits) ?? [];
  if (sign === undefined) throw malformed(`For input string: "${digits}"`);
  const significant = (whole + fraction).replace(/^0+/, '');
  const length = Math.min(significant.length - fraction.length + Number(exponent ?? 0), MAX_WHOLE_DIGITS);
  return length <= 0 || !significant ? 0n : BigInt(sign + significant.slice(0, length).padEnd(length, '0'));
}

export function longReader(coerce: boolean): Reader {
  return (value) => {
    if (Number.isSafeInteger(value)) return BigInt(value as number);
    const digits = digitsOf(value, 'Long', coerce);
    if (digits === null) return null;
    // A number with a fraction or an exponent passes through a double; a string does not.
    const isDouble = value instanceof JsonNumber && /[.eE]/.test(digits) && Math.abs(Number(digits)) < 2 ** 63;
    const whole = isDouble ? BigInt(Math.trunc(Number(digits))) : wholePartOf(digits);
    if (!fitsLong(whole)) throw malformed(`Value [${digits}] is out of range for a long`);
    refuseFraction(Number(digits), 'Long', coerce);
    return whole;
  };
}

export function readUnsignedLong(value: Json): bigint | null {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return BigInt(value as number);
  const digits = digitsOf(value, 'Long', true);
  if (digits === null) return null;
  const whole = wholePartOf(digits);
  if (!fitsUnsignedLong(whole)) throw malformed(`Value [${digits}] is out of range for unsigned long`);
  if (!Number.isInteger(Number(digits))) throw malformed(`Value "${digits}" has a decimal part`);
  return whole;
}

const ROUNDINGS = { double: (number: number): number => number, float: Math.fround, half_float: toHalfFloat };

export function floatReader(kind: keyof typeof ROUNDINGS, coerce: boolean): (value: Json) => number | null {
  const round = ROUNDINGS[kind];
  return (value) => {
    let number = value as number;
    // `-0` is a whole number, and so zero; `-0.0` keeps its sign.
    if (typeof value !== 'number' || Object.is(value, -0)) {
      const digits = digitsOf(value, kind === 'double' ? 'Double' : 'Float', coerce);
      if (digits === null) return null;
      number = digits === '-0' && value instanceof JsonNumber ? 0 : doubleOf(digits);
    }
    const rounded = round(number);
    if (Number.isFinite(rounded)) return rounded;
    const shown = printDouble(kind === 'double' ? number : Math.fround(number));
    throw malformed(`[${kind}] supports only finite values, but got [${shown}]`);
  };
}

/** The value is kept as a long, and ES|QL divides that by the factor. */
export function scaledFloatReader(factor: number, coerce: boolean): Reader {
  const read = floatReader('double', coerce);
  return (value) => {
    const number = read(value);
    if (number === null) return null;
    const scaled = Math.max(-(2 ** 63), Math.min(2 ** 63, Math.round(number * factor)));
    return (scaled + 0) / factor;
  };
}
