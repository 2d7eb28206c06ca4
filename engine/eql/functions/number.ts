import { JavaException, ValueFailure } from '../../common/index.ts';
import type { CallSite } from '../../functions/index.ts';
import { parseJavaDouble, type DataType } from '../../types/index.ts';
import { position, text, type Definition } from './define.ts';

function wholeNumber(written: string, base: number | null): bigint | undefined {
  const [, sign, prefix, digits] = /^([+-]?)(0x)?([\da-z]{1,64})$/i.exec(written) ?? [];
  const radix = base ?? (prefix ? 16 : 10);
  const values = [...(digits ?? '')].map((digit) => parseInt(digit, 36));
  if (!digits || (prefix && radix !== 16) || values.some((value) => value >= radix)) return undefined;
  const magnitude = values.reduce((sum, value) => sum * BigInt(radix) + BigInt(value), 0n);
  const value = sign === '-' ? -magnitude : magnitude;
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

function readNumber(given: string, base: number | null): number | bigint {
  const written = given.trim();
  const value = wholeNumber(written, base) ?? ((base ?? 10) === 10 ? parseJavaDouble(written) : undefined);
  if (value !== undefined) return value;
  throw new ValueFailure(JavaException.numberFormat, `Unable to convert [${given}] to number of base [${base ?? 10}]`);
}

function baseOf({ args }: CallSite): number | null {
  const base = args.at(1)?.constant() ?? null;
  return base === null ? null : Number(base);
}

/** Elasticsearch decides for each value whether it is a whole number. A column has one type, so only a constant can be. */
function typeOf(call: CallSite): DataType {
  const written = call.args[0].constant();
  return typeof written === 'string' && wholeNumber(written.trim(), baseOf(call)) !== undefined ? 'long' : 'double';
}

export const number: Definition = {
  name: 'number',
  description: 'Reads a number, in base 16 if it starts with `0x`.',
  parameters: [text('string'), { ...position('base'), optional: true, constant: true }],
  returns: typeOf,
  seesNulls: true,
  bind(call) {
    const base = baseOf(call);
    const convert = call.type === 'long' ? BigInt : Number;
    return {
      shape: 'row',
      modes: ['single', 'nullable'],
      run: (written: string) => convert(readNumber(written, base)),
    };
  },
};
