import { JavaException, ValueFailure } from '../../common/index.ts';
import { compareNatively, type TypeModule } from '../type-module.ts';
import { withAsciiDigits } from './digits.ts';
import { printDouble } from './floating-point.ts';
import { fitsUnsignedLong, outOfRange } from './ranges.ts';

const MAX_DIGITS = 20;
const LONGEST_SHORT_TEXT = 18;

function malformed(message: string): ValueFailure {
  return new ValueFailure(JavaException.numberFormat, message);
}

function strayCharacter(unit: string, textLength: number): ValueFailure {
  if (textLength > LONGEST_SHORT_TEXT) return malformed('Character array is missing "e" notation exponential mark.');
  const shown = /\p{Surrogate}/u.test(unit) ? '?' : unit;
  return malformed(
    `Character ${shown} is neither a decimal digit number, decimal point, nor "e" notation exponential mark.`,
  );
}

function readExponent(text: string): number {
  const digits = text.replace(/^[+-]/, '');
  if (digits === '') throw malformed('null');
  if (digits.replace(/^0+/, '').length > 10) throw malformed('Too many nonzero exponent digits.');
  if (!/^\d+$/.test(digits)) throw malformed('Not a digit.');
  if (Number(text) !== (Number(text) | 0)) throw malformed('Exponent overflow.');
  return Number(text);
}

/** Reads a decimal of any precision and drops its fraction. The failures are worded as by Java's BigDecimal. */
function parseUnsignedLong(text: string): bigint {
  if (text === '') throw malformed('null');
  const [, sign, whole, fraction = '', rest] = /^([+-]?)(\d*)(?:\.(\d*))?(.*)$/s.exec(withAsciiDigits(text)) ?? [];
  if (rest.startsWith('.')) throw malformed('Character array contains more than one decimal point.');
  if (/^[^eE]/.test(rest)) throw strayCharacter(rest[0], text.length - sign.length);
  const exponent = rest === '' ? 0 : readExponent(rest.slice(1));
  if (whole + fraction === '') throw malformed('No digits found.');
  const digits = (whole + fraction).replace(/^0+/, '');
  const wholeDigits = digits.length - fraction.length + exponent;
  if (digits === '' || wholeDigits <= 0) return 0n;
  const value = wholeDigits > MAX_DIGITS ? -1n : BigInt(sign + digits.slice(0, wholeDigits).padEnd(wholeDigits, '0'));
  if (!fitsUnsignedLong(value)) throw outOfRange(text, 'unsigned_long');
  return value;
}

export function longToUnsignedLong(value: bigint): bigint {
  if (value < 0n) throw outOfRange(value, 'unsigned_long');
  return value;
}

/** Drops the fraction of the double as it prints, so a large one ends in zeros rather than in its binary digits. */
export function doubleToUnsignedLong(value: number): bigint {
  if (value >= 0 && value < 2 ** 64) return BigInt(String(Math.trunc(value)));
  throw outOfRange(printDouble(value), 'unsigned_long');
}

export const unsignedLongModule: TypeModule<bigint> = {
  storage: 'uint64',
  parse: parseUnsignedLong,
  print: String,
  toCell: (value) => value,
  compare: compareNatively,
};
