import {
  DATES,
  NANOS_PER_MILLI,
  widenTo,
  widestNumber,
  type DataType,
  type Scalar,
  type Types,
} from '../../types/index.ts';
import type { CallSite, Parameter } from '../definition.ts';

export function operands(types: Types, expects: string): Parameter[] {
  return ['lhs', 'rhs'].map((name) => ({ name, types, expects }));
}

export function typesOf({ args }: CallSite): DataType[] {
  return args.map(({ type }) => type);
}

export function loneUnsignedLong(call: CallSite): string | undefined {
  const [left, right] = typesOf(call);
  if ((left === 'unsigned_long') === (right === 'unsigned_long')) return undefined;
  return (
    `first argument of [${call.source.text}] is [${left}] and second is [${right}]. ` +
    '[unsigned_long] can only be operated on together with another [unsigned_long]'
  );
}

const unchanged = (value: Scalar): Scalar => value;

/** For each operand, what makes its values comparable with those of the others: the widest number, or nanoseconds. */
export function aligners(types: Types): ((value: Scalar) => Scalar)[] {
  const widest = widestNumber(types);
  const mixesDates = DATES.every((type) => types.includes(type));
  return types.map((type) => {
    if (widest && type !== widest) return widenTo(widest);
    return mixesDates && type === 'datetime' ? (millis) => (millis as bigint) * NANOS_PER_MILLI : unchanged;
  });
}
