import {
  arithmeticFailure,
  DATES,
  exactInteger,
  exactLong,
  exactUnsignedLong,
  finiteDouble,
  negateTemporalAmount,
  NUMBERS,
  SIGNED_NUMBERS,
  TEMPORAL_AMOUNTS,
  widestNumber,
  type DataType,
  type TemporalAmount,
} from '../../types/index.ts';
import type { CallSite, Kernel, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';
import { loneUnsignedLong, operands, typesOf } from './operands.ts';
import { checkSubtractionOrder, computeAmount, temporalKernel, temporalResult } from './temporal-arithmetic.ts';

type Binary<T> = (left: T, right: T) => T;

interface Arithmetic {
  readonly name: string;
  readonly description: string;
  readonly integer: Binary<number>;
  readonly long: Binary<bigint>;
  readonly unsignedLong: Binary<bigint>;
  readonly double: Binary<number>;
  /** The direction in which it moves a date. Without one, it takes numbers only. */
  readonly sign?: 1 | -1;
}

const NUMERIC_OPERANDS = operands(NUMBERS, 'numeric');
const TEMPORAL_OPERANDS = operands([...NUMBERS, ...DATES, ...TEMPORAL_AMOUNTS], 'date_nanos, datetime or numeric');

function resultType(call: CallSite): DataType | undefined {
  const types = typesOf(call);
  const known = types.filter((type) => type !== 'null');
  if (!known.every((type) => NUMBERS.includes(type))) return temporalResult(types[0], types[1]);
  if (known.includes('unsigned_long') && known.some((type) => type !== 'unsigned_long')) return undefined;
  return widestNumber(known) ?? 'null';
}

function checkPair(call: CallSite, { name, sign }: Arithmetic): string | undefined {
  const [left, right] = typesOf(call);
  if (!resultType(call)) return `[${name}] has arguments with incompatible types [${left}] and [${right}]`;
  return sign === -1 ? checkSubtractionOrder(call) : undefined;
}

function numericKernel(type: DataType, { integer, long, unsignedLong, double }: Arithmetic): Kernel {
  type Operand = number | bigint;
  switch (type) {
    case 'integer':
      return { shape: 'row', run: integer, onNumbers: integer };
    case 'long':
      return {
        shape: 'row',
        onNumbers: double,
        run: (left: Operand, right: Operand) => long(BigInt(left), BigInt(right)),
      };
    case 'unsigned_long':
      return { shape: 'row', run: unsignedLong };
    default:
      return {
        shape: 'row',
        onNumbers: double,
        run: (left: Operand, right: Operand) => double(Number(left), Number(right)),
      };
  }
}

function operator(arithmetic: Arithmetic): ScalarFunction {
  const { name, description, sign } = arithmetic;
  const parameters = sign ? TEMPORAL_OPERANDS : NUMERIC_OPERANDS;
  return {
    kind: 'operator',
    name,
    description,
    parameters,
    check: (call) => checkParameters(call, parameters) ?? checkPair(call, arithmetic),
    lateCheck: loneUnsignedLong,
    returns: (call) => resultType(call) ?? 'null',
    bind: (call) =>
      sign && !NUMBERS.includes(call.type) ? temporalKernel(call, sign) : numericKernel(call.type, arithmetic),
  };
}

const DIVISION_BY_ZERO = arithmeticFailure('/ by zero');

function divisor<T extends number | bigint>(value: T): T {
  if (!value) throw DIVISION_BY_ZERO;
  return value;
}

/** Elasticsearch blames a zero for every quotient of doubles that is not finite, also for one that overflows. */
function quotient(value: number): number {
  if (!Number.isFinite(value)) throw DIVISION_BY_ZERO;
  return value;
}

const negate: ScalarFunction = {
  kind: 'operator',
  name: 'negate',
  description: 'Changes the sign of a number, a period or a duration.',
  parameters: [
    {
      name: 'field',
      types: [...SIGNED_NUMBERS, ...TEMPORAL_AMOUNTS],
      expects: 'numeric, date_period or time_duration',
    },
  ],
  returns: ({ args }) => args[0].type,
  bind({ type, source }) {
    switch (type) {
      case 'integer':
        return { shape: 'row', run: (value: number) => exactInteger(-value) };
      case 'long':
        return { shape: 'row', run: (value: bigint) => exactLong(-value) };
      case 'double':
        return { shape: 'row', run: (value: number) => -value };
      default:
        return {
          shape: 'row',
          run: (amount: TemporalAmount) => computeAmount(source, () => negateTemporalAmount(amount)),
        };
    }
  },
};

export const arithmeticOperators: readonly ScalarFunction[] = [
  operator({
    name: '+',
    description: 'Adds two numbers, two periods or two durations, or moves a date forward.',
    sign: 1,
    integer: (a, b) => exactInteger(a + b),
    long: (a, b) => exactLong(a + b),
    unsignedLong: (a, b) => exactUnsignedLong(a + b),
    double: (a, b) => finiteDouble(a + b),
  }),
  operator({
    name: '-',
    description: 'Subtracts one number, period or duration from another, or moves a date back.',
    sign: -1,
    integer: (a, b) => exactInteger(a - b),
    long: (a, b) => exactLong(a - b),
    unsignedLong: (a, b) => exactUnsignedLong(a - b),
    double: (a, b) => finiteDouble(a - b),
  }),
  operator({
    name: '*',
    description: 'Multiplies two numbers.',
    integer: (a, b) => exactInteger(a * b),
    long: (a, b) => exactLong(a * b),
    unsignedLong: (a, b) => exactUnsignedLong(a * b),
    double: (a, b) => finiteDouble(a * b),
  }),
  operator({
    name: '/',
    description: 'Divides two numbers. A quotient of whole numbers is rounded towards zero.',
    // The least value divided by -1 wraps around to itself, without a warning.
    integer: (a, b) => (a / divisor(b)) | 0,
    long: (a, b) => BigInt.asIntN(64, a / divisor(b)),
    unsignedLong: (a, b) => a / divisor(b),
    double: (a, b) => quotient(a / b),
  }),
  operator({
    name: '%',
    description: 'The remainder of a division, with the sign of the dividend.',
    integer: (a, b) => (a % divisor(b)) | 0,
    long: (a, b) => a % divisor(b),
    unsignedLong: (a, b) => a % divisor(b),
    // The processor divides small whole numbers many times faster.
    double: (a, b) => (a > 0 && b > 0 && (a | 0) === a && (b | 0) === b ? (a | 0) % (b | 0) : quotient(a % b)),
  }),
  negate,
];
