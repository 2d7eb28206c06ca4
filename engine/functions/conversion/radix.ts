import { JavaException, ValueFailure } from '../../common/index.ts';
import { fitsInteger, fitsLong, STRINGS, typeModule, WHOLE_NUMBERS, type Value } from '../../types/index.ts';
import type { Parameter, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';

const BASE: Parameter = {
  name: 'base',
  types: WHOLE_NUMBERS,
  expects: 'whole number except counter types',
  optional: true,
  since: '9.3',
  examples: [2, 8, 10, 16, 36],
};

/** A long has no more digits in any base. */
const MOST_DIGITS = 64;

function readDigits(text: string, base: number): bigint | undefined {
  const [, sign, digits] = /^([+-]?)0*([\da-z]+)$/i.exec(text) ?? [];
  if (!digits || digits.length > MOST_DIGITS || base < 2 || base > 36) return undefined;
  let value = 0n;
  for (const character of digits) {
    const digit = parseInt(character, base);
    if (Number.isNaN(digit)) return undefined;
    value = value * BigInt(base) + BigInt(digit);
  }
  return sign === '-' ? -value : value;
}

function parseInBase(type: 'integer' | 'long', written: string, base: number): Value {
  if (base === 10) return typeModule(type).parse(written);
  const text = base === 16 ? written.replace(/^0x/, '') : written;
  const value = readDigits(text, base);
  if (value !== undefined && type === 'long' && fitsLong(value)) return value;
  if (value !== undefined && fitsInteger(value)) return Number(value);
  throw new ValueFailure(JavaException.invalidArgument, `Unable to convert [${text}] to number of base [${base}]`);
}

/** In 9.x, TO_INTEGER and TO_LONG also read a string in a given base. */
export function withBase(conversion: ScalarFunction): ScalarFunction {
  const [field] = conversion.parameters;
  const withDigits = [{ ...field, types: STRINGS, expects: 'string' }, BASE];
  const type = conversion.convertsTo === 'long' ? 'long' : 'integer';
  return {
    ...conversion,
    parameters: [field, BASE],
    check: (call) => checkParameters(call, call.args.length === 1 ? [field] : withDigits),
    bind(call) {
      if (call.args.length === 1) return conversion.bind(call);
      return { shape: 'row', run: (text: string, base: number | bigint) => parseInBase(type, text, Number(base)) };
    },
  };
}
