import { compareNatively, type TypeModule } from '../type-module.ts';
import { parseWholeNumber } from './digits.ts';
import { cannotParseNumber, parseJavaDouble } from './double.ts';
import { printDouble } from './floating-point.ts';
import { fitsLong, outOfRange, saturateToLong } from './ranges.ts';

const LIMIT = 2 ** 63;

/** Rounds halves up. 2^63 is still taken, because the greatest long is that as a double. */
export function doubleToLong(value: number): bigint {
  if (Math.abs(value) > LIMIT) throw outOfRange(printDouble(value), 'long');
  return saturateToLong(Math.round(value));
}

export function unsignedLongToLong(value: bigint): bigint {
  if (!fitsLong(value)) throw outOfRange(value, 'long');
  return value;
}

export const longModule: TypeModule<bigint> = {
  storage: 'int64',
  parse(text) {
    const whole = parseWholeNumber(text);
    if (whole !== undefined && fitsLong(whole)) return whole;
    const double = parseJavaDouble(text) ?? NaN;
    if (Math.abs(double) <= LIMIT) return doubleToLong(double);
    throw cannotParseNumber(text);
  },
  print: String,
  toCell: (value) => value,
  compare: compareNatively,
};
