import { JavaException, ValueFailure } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { exactInteger, exactLong } from '../numeric/index.ts';
import { compareNatively, type Conventions, type TypeModule } from '../type-module.ts';
import type { Period } from '../value.ts';
import { addMonths, checkEpochDay } from './calendar.ts';
import { MAX_DATE_NANOS } from './dates.ts';
import {
  floorDivide,
  momentOfNanos,
  NANOS_PER_DAY,
  NANOS_PER_MILLI,
  NANOS_PER_SECOND,
  nanosOfMoment,
  toDatetime,
} from './moment.ts';
import { fromLocal, toLocal, UTC, type Zone } from './zone.ts';

/** A `date_period`, or a `time_duration` in nanoseconds. */
export type TemporalAmount = Period | bigint;
type TemporalAmountType = 'date_period' | 'time_duration';
type TypedAmount =
  { readonly type: 'date_period'; readonly value: Period } | { readonly type: 'time_duration'; readonly value: bigint };

const NO_PERIOD: Period = { years: 0, months: 0, days: 0 };

function byName<T>(units: readonly (readonly [string, T])[]): ReadonlyMap<string, T> {
  return new Map(units.flatMap(([names, unit]) => names.split(' ').map((name) => [name, unit])));
}

const PERIOD_UNITS = byName<readonly [keyof Period, number]>([
  ['day days d', ['days', 1]],
  ['week weeks w', ['days', 7]],
  ['month months mo', ['months', 1]],
  ['quarter quarters q', ['months', 3]],
  ['year years yr y', ['years', 1]],
]);

const DURATION_UNITS = byName([
  ['millisecond milliseconds ms', NANOS_PER_MILLI],
  ['second seconds sec s', NANOS_PER_SECOND],
  ['minute minutes min', 60n * NANOS_PER_SECOND],
  ['hour hours h', 3600n * NANOS_PER_SECOND],
]);

/** Java keeps the seconds of a duration in a long. */
function exactDuration(nanos: bigint): bigint {
  exactLong(floorDivide(nanos, NANOS_PER_SECOND));
  return nanos;
}

/** `count` units, or undefined for an unknown unit. Throws a ValueFailure if the count is out of the unit's range. */
export function temporalAmount(
  count: number | bigint,
  unit: string,
  { dialect }: Conventions = {},
): TypedAmount | undefined {
  const isMinutes = /^m$/i.test(unit) && dialect && dialectHas(dialect, 'm_for_minutes');
  const name = isMinutes ? 'minutes' : unit.toLowerCase();
  const nanos = DURATION_UNITS.get(name);
  if (nanos) return { type: 'time_duration', value: exactDuration(exactLong(BigInt(count)) * nanos) };
  const period = PERIOD_UNITS.get(name);
  if (!period) return undefined;
  return { type: 'date_period', value: { ...NO_PERIOD, [period[0]]: exactInteger(Number(count) * period[1]) } };
}

/** Both amounts are of one type. Throws a ValueFailure. */
export function sumTemporalAmounts(left: TemporalAmount, right: TemporalAmount, sign: 1 | -1 = 1): TemporalAmount {
  if (typeof left === 'bigint') return exactDuration(left + BigInt(sign) * (right as bigint));
  const part = (name: keyof Period): number => exactInteger(left[name] + sign * (right as Period)[name]);
  return { years: part('years'), months: part('months'), days: part('days') };
}

/** Throws a ValueFailure. */
export function negateTemporalAmount(amount: TemporalAmount): TemporalAmount {
  return sumTemporalAmounts(typeof amount === 'bigint' ? 0n : NO_PERIOD, amount, -1);
}

function shift(nanos: bigint, amount: TemporalAmount, sign: 1 | -1, zone: Zone): bigint {
  if (typeof amount === 'bigint') {
    const shifted = sign > 0 ? nanos + amount : nanos - amount;
    checkEpochDay(Number(floorDivide(shifted, NANOS_PER_DAY)));
    return shifted;
  }
  const { epochDay, nanoOfDay } = momentOfNanos(toLocal(nanos, zone));
  const months = sign * (amount.years * 12 + amount.months);
  const day = (months ? addMonths(epochDay, months) : epochDay) + sign * amount.days;
  return fromLocal(nanosOfMoment({ epochDay: checkEpochDay(day), nanoOfDay }), zone, zone.offsetAt(nanos));
}

/** A date plus an amount, or minus it with a `sign` of -1. A period moves the zone's wall clock. Throws a ValueFailure. */
export function addTemporalAmount(
  type: 'datetime' | 'date_nanos',
  date: bigint,
  amount: TemporalAmount,
  sign: 1 | -1 = 1,
  zone = UTC,
): bigint {
  if (type === 'datetime') return toDatetime(shift(date * NANOS_PER_MILLI, amount, sign, zone));
  const nanos = shift(date, amount, sign, zone);
  if (nanos >= 0n && nanos <= MAX_DATE_NANOS) return nanos;
  throw new ValueFailure(
    JavaException.dateTime,
    'Date nanos out of range.  Must be between 1970-01-01T00:00:00Z and 2262-04-11T23:47:16.854775807',
  );
}

/** What `"1 day"` stands for, or undefined. Throws a ValueFailure if the count is out of the unit's range. */
export function parseTemporalAmount(text: string, conventions?: Conventions): TypedAmount | undefined {
  const match = /^([+-]?\d+) +(\S+)$/.exec(text.trim());
  const count = Number(match?.[1]);
  return match && (count | 0) === count ? temporalAmount(count, match[2], conventions) : undefined;
}

/** Elasticsearch's refusal of a text that is no amount of this type. `call` is the text of the conversion. */
export function invalidIntervalMessage(type: TemporalAmountType, text: string, call: string): string {
  const units = [...(type === 'date_period' ? PERIOD_UNITS : DURATION_UNITS).keys()].join(', ').toUpperCase();
  return `Invalid interval value in [${call}], expected integer followed by one of [${units}] but got [${text}]`;
}

function parseAs(type: TemporalAmountType, text: string, conventions?: Conventions): TemporalAmount {
  const amount = parseTemporalAmount(text, conventions);
  if (amount?.type === type) return amount.value;
  throw new ValueFailure(JavaException.illegalArgument, invalidIntervalMessage(type, text, text));
}

function printPeriod({ years, months, days }: Period): string {
  return `P${years ? `${years}Y` : ''}${months ? `${months}M` : ''}${days || !(years || months) ? `${days}D` : ''}`;
}

function printDuration(nanos: bigint): string {
  const sign = nanos < 0n ? '-' : '';
  const size = nanos < 0n ? -nanos : nanos;
  const seconds = size / NANOS_PER_SECOND;
  const fraction = `.${`${size % NANOS_PER_SECOND}`.padStart(9, '0')}`.replace(/\.?0*$/, '');
  const parts = [`${seconds / 3600n}H`, `${(seconds / 60n) % 60n}M`, `${seconds % 60n}${fraction}S`];
  return `PT${parts.map((part) => (/^0[HMS]/.test(part) ? '' : sign + part)).join('') || '0S'}`;
}

export const datePeriodModule: TypeModule<Period> = {
  storage: 'boxed',
  parse: (text) => parseAs('date_period', text) as Period,
  print: printPeriod,
  toCell: printPeriod,
  compare: (a, b) => a.years - b.years || a.months - b.months || a.days - b.days,
  key: printPeriod,
};

export const timeDurationModule: TypeModule<bigint> = {
  storage: 'boxed',
  parse: (text, conventions) => parseAs('time_duration', text, conventions) as bigint,
  print: printDuration,
  toCell: printDuration,
  compare: compareNatively,
};
