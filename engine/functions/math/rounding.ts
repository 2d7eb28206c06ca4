import { exactInteger, exactLong, exactUnsignedLong, type DataType, type Value } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { numeric, PASS_THROUGH, wholeNumber, type Numeric } from './real-function.ts';

const MOST_WHOLE_DIGITS = 20;

/** Scales, rounds and scales back, all in doubles: 1.005 to two decimals is 1.0. */
function roundDouble(value: number, decimals: number): number {
  const scale = Number(`1e${decimals}`);
  const scaled = value * scale;
  if (scaled === 0 || Number.isNaN(scaled)) return 0;
  return Number.isFinite(scaled) ? (Math.sign(scaled) * Math.round(Math.abs(scaled))) / scale : value;
}

function roundWhole(value: bigint, decimals: number): bigint {
  if (decimals >= 0) return value;
  if (-decimals > MOST_WHOLE_DIGITS) return 0n;
  const unit = 10n ** BigInt(-decimals);
  return ((value + (value < 0n ? -unit : unit) / 2n) / unit) * unit;
}

function rounderFor(type: DataType): (value: never, decimals: number) => Value {
  switch (type) {
    case 'integer':
      return (value: number, decimals) => exactInteger(Number(roundWhole(BigInt(value), decimals)));
    case 'long':
      return (value: bigint, decimals) => exactLong(roundWhole(value, decimals));
    case 'unsigned_long':
      return (value: bigint, decimals) => exactUnsignedLong(roundWhole(value, decimals));
    default:
      return roundDouble;
  }
}

function toWhole(name: string, description: string, round: (value: number) => number): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    description,
    parameters: [numeric('number')],
    returns: ({ args }) => args[0].type,
    bind: ({ type }) => (type === 'double' ? { shape: 'row', run: round } : PASS_THROUGH),
  };
}

export const rounding: readonly ScalarFunction[] = [
  toWhole('ceil', 'Rounds up to a whole number.', Math.ceil),
  toWhole('floor', 'Rounds down to a whole number.', Math.floor),
  {
    kind: 'scalar',
    name: 'round',
    description: 'Rounds to a number of decimals, which may be negative and defaults to 0. Halves go away from zero.',
    parameters: [numeric('number'), { ...wholeNumber('decimals'), optional: true }],
    returns: ({ args }) => args[0].type,
    bind({ type, args }) {
      if (args.length === 1 && type !== 'double') return PASS_THROUGH;
      const round = rounderFor(type);
      return { shape: 'row', run: (value: never, decimals: Numeric = 0) => round(value, Number(decimals)) };
    },
  },
];
