import type { TypeModule } from '../type-module.ts';
import { parseWholeNumber } from './digits.ts';
import { cannotParseNumber, parseJavaDouble } from './double.ts';
import { printDouble } from './floating-point.ts';
import { fitsInteger, MAX_INTEGER, MIN_INTEGER, outOfRange } from './ranges.ts';

export function longToInteger(value: bigint): number {
  if (!fitsInteger(value)) throw outOfRange(value, 'integer');
  return Number(value);
}

/** Rounds halves up, after the range check. */
export function doubleToInteger(value: number): number {
  if (value > MAX_INTEGER || value < MIN_INTEGER) throw outOfRange(printDouble(value), 'integer');
  return Math.round(value) | 0;
}

export const integerModule: TypeModule<number> = {
  storage: 'int32',
  parse(text) {
    const value = parseJavaDouble(text) ?? Number(parseWholeNumber(text));
    if (fitsInteger(value)) return doubleToInteger(value);
    throw cannotParseNumber(text);
  },
  print: String,
  toCell: (value) => value,
  compare: (a, b) => a - b,
};
