import { unsupported } from '../../common/index.ts';
import {
  fitsLong,
  NUMBERS,
  SORTABLES,
  typeModule,
  widenTo,
  widestNumber,
  type DataType,
  type Scalar,
} from '../../types/index.ts';
import type { BoundCall, CallSite, Kernel, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';
import { checkSameType, sharedType } from './same-type.ts';

type Bound = 'min' | 'max';

/** The widest type of the arguments, if all are numbers. Long bounds make a long of an unsigned one. */
function numericType({ args }: CallSite): DataType | undefined {
  const types = args.map(({ type }) => type).filter((type) => type !== 'null');
  const widest = types.every((type) => NUMBERS.includes(type)) ? widestNumber(types) : undefined;
  return widest === types[0] && widest === 'unsigned_long' && types[1] === 'long' ? 'long' : widest;
}

/** What Elasticsearch does with a number that only one of the two kinds of long can hold is not documented. */
function inBothLongs(value: Scalar): bigint {
  const number = BigInt(value as bigint);
  if (number >= 0n && fitsLong(number)) return number;
  throw unsupported(`clamping ${number} among signed and unsigned numbers`);
}

function bindClamp(call: BoundCall, bounds: readonly Bound[]): Kernel {
  const { type, args } = call;
  const module = typeModule(type);
  const isMixed =
    type !== 'double' &&
    args.some((it) => it.type === 'unsigned_long') &&
    args.some((it) => it.type !== 'unsigned_long');
  const widen = isMixed ? inBothLongs : widenTo(type);
  const limit = (value: Scalar, bound: Scalar, index: number): Scalar =>
    module.compare(value, bound) * (bounds[index] === 'min' ? -1 : 1) > 0 ? bound : value;
  return { shape: 'row', run: (value: Scalar, ...limits: Scalar[]) => limits.map(widen).reduce(limit, widen(value)) };
}

function clamp(name: string, description: string, bounds: readonly Bound[]): ScalarFunction {
  const expects = 'double, long, unsigned_long, integer, datetime, boolean, ip, version or string';
  const parameters = ['field', ...bounds].map((parameter) => ({ name: parameter, types: SORTABLES, expects }));
  return {
    kind: 'scalar',
    name,
    since: '9.3',
    description,
    parameters,
    check: (call) => checkParameters(call, parameters) ?? (numericType(call) ? undefined : checkSameType(call)),
    returns: (call) => numericType(call) ?? sharedType(call.args),
    bind: (call) => bindClamp(call, bounds),
  };
}

export const clamps: readonly ScalarFunction[] = [
  clamp('clamp', 'Keeps a value between two bounds.', ['min', 'max']),
  clamp('clamp_min', 'Raises a value to a bound that it is below.', ['min']),
  clamp('clamp_max', 'Lowers a value to a bound that it is above.', ['max']),
];
