import { NUMBERS, EQUATABLES, widestNumber, withoutText, type DataType, type Types } from '../../types/index.ts';
import type { Argument, CallSite, Parameter } from '../definition.ts';
import { wrongType } from '../type-check.ts';

/** Numbers are cast to the type of the first of them, but only if no other is wider. */
export function withWidenedNumbers(call: CallSite): CallSite {
  const types = call.args.map(({ type }) => type).filter((type) => NUMBERS.includes(type));
  const type = widestNumber(types);
  if (!type || type !== types[0]) return call;
  return {
    ...call,
    args: call.args.map((argument) => (types.includes(argument.type) ? { ...argument, type } : argument)),
  };
}

/** The first of these arguments that has a type decides that of the result. */
export function sharedType(args: readonly Argument[]): DataType {
  return withoutText(args.find(({ type }) => type !== 'null')?.type ?? 'null');
}

export function checkType(call: CallSite, index: number, expected: DataType): string | undefined {
  const { type } = call.args[index];
  return type === 'null' || withoutText(type) === expected ? undefined : wrongType(call, index, expected);
}

export function checkSameType(call: CallSite): string | undefined {
  const widened = withWidenedNumbers(call);
  const expected = sharedType(call.args);
  return call.args.map((_, index) => checkType(widened, index, expected)).find(Boolean);
}

export function valueParameter(name: string, types: Types = EQUATABLES): Parameter {
  return { name, types, expects: 'the type of the other values' };
}

export function firstAndRest(types?: Types): Parameter[] {
  return [valueParameter('first', types), { ...valueParameter('rest', types), optional: true, variadic: true }];
}
