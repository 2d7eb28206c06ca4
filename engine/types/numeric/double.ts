import { JavaException, ValueFailure } from '../../common/index.ts';
import type { TypeModule } from '../type-module.ts';
import { compareDoubles, printDouble } from './floating-point.ts';

const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[fd]?$/i;
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[fd]?$/i;
const NAMED = /^[+-]?(?:NaN|Infinity)$/;

function trimControls(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text[start] <= ' ') start++;
  while (end > start && text[end - 1] <= ' ') end--;
  return text.slice(start, end);
}

/** `value * 2^exponent`, in steps that keep each power of two finite. */
export function scaleByPowerOfTwo(value: number, exponent: number): number {
  const clamped = Math.max(-2200, Math.min(2200, exponent));
  const step = clamped < 0 ? -512 : 512;
  let scaled = value * 2 ** (clamped % 512);
  for (let steps = Math.trunc(clamped / step); steps > 0; steps--) scaled *= 2 ** step;
  return scaled;
}

/** As Java reads a double: blanks around it, a suffix `f` or `d`, hexadecimal, `NaN` and `Infinity` are all allowed. */
export function parseJavaDouble(text: string): number | undefined {
  const trimmed = trimControls(text);
  const decimal = DECIMAL.exec(trimmed);
  if (decimal) return Number(decimal[1]);
  if (NAMED.test(trimmed)) return Number(trimmed);
  const hexadecimal = HEXADECIMAL.exec(trimmed);
  if (!hexadecimal) return undefined;
  const [, sign, whole, fraction = '', exponent] = hexadecimal;
  const magnitude = scaleByPowerOfTwo(Number(`0x${whole}${fraction}`), Number(exponent) - 4 * fraction.length);
  return sign === '-' ? -magnitude : magnitude;
}

export function cannotParseNumber(text: string): ValueFailure {
  return new ValueFailure(JavaException.invalidArgument, `Cannot parse number [${text}]`);
}

export const doubleModule: TypeModule<number> = {
  storage: 'float64',
  parse(text) {
    const value = parseJavaDouble(text);
    if (value === undefined) throw cannotParseNumber(text);
    if (Number.isFinite(value)) return value;
    const message = Number.isNaN(value)
      ? `[${text}] cannot be parsed as a number (NaN)`
      : `Number [${text}] is too large`;
    throw new ValueFailure(JavaException.invalidArgument, message);
  },
  print: printDouble,
  toCell: (value) => value,
  compare: compareDoubles,
  // A Map takes -0 for 0, while Elasticsearch groups doubles by their bits.
  key: (value) => (Object.is(value, -0) ? '-0' : value),
};
