import {
  inHashOrder,
  invalidArgument,
  JavaException,
  similarNames,
  unsupported,
  ValueFailure,
  type ElasticsearchError,
} from '../../common/index.ts';
import {
  civilDateOf,
  isList,
  longToInteger,
  momentOfNanos,
  NANOS_PER_MILLI,
  NANOS_PER_SECOND,
  printByteLists,
  roundingOf,
  toDatetime,
  toLocal,
  zoneIn,
  type TemporalAmount,
  type Zone,
} from '../../types/index.ts';
import type { BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { readSetting } from '../setting.ts';
import { stringParameter } from '../string/index.ts';
import { dateParameter, nanosReader } from './parameters.ts';

/** The whole units from one date to another, both in epoch nanoseconds. */
type Difference = (start: bigint, end: bigint, zone: Zone) => bigint;

function inSpansOf(nanos: bigint): Difference {
  return (start, end) => (end - start) / nanos;
}

/** Days and longer units are counted on the zone's wall clock. */
function inDays(count: bigint): Difference {
  return (start, end, zone) => (toLocal(end, zone) - toLocal(start, zone)) / (count * 24n * HOUR);
}

/** A month is complete when the day of the month and the time of day have come round again. */
function inMonths(count: number): Difference {
  const placeOf = (epochDay: number): number => {
    const { year, month, day } = civilDateOf(epochDay);
    return (year * 12 + month) * 32 + day;
  };
  return (start, end, zone) => {
    const [from, to] = [momentOfNanos(toLocal(start, zone)), momentOfNanos(toLocal(end, zone))];
    const direction = Math.sign(to.epochDay - from.epochDay);
    const lastDay = Math.sign(to.nanoOfDay - from.nanoOfDay) === -direction ? to.epochDay - direction : to.epochDay;
    return BigInt(Math.trunc((placeOf(lastDay) - placeOf(from.epochDay)) / (32 * count)));
  };
}

const HOUR = 3600n * NANOS_PER_SECOND;

/** Each unit's name, then its aliases. */
const UNITS: readonly (readonly [string, Difference])[] = [
  ['year years yyyy yy', inMonths(12)],
  ['quarter quarters qq q', inMonths(3)],
  ['month months mm m', inMonths(1)],
  ['dayofyear dy y', inDays(1n)],
  ['day days dd d', inDays(1n)],
  ['week weeks wk ww', inDays(7n)],
  ['weekday weekdays dw', inDays(1n)],
  ['hour hours hh', inSpansOf(HOUR)],
  ['minute minutes mi n', inSpansOf(HOUR / 60n)],
  ['second seconds ss s', inSpansOf(NANOS_PER_SECOND)],
  ['millisecond milliseconds ms', inSpansOf(NANOS_PER_MILLI)],
  ['microsecond microseconds mcs', inSpansOf(1000n)],
  ['nanosecond nanoseconds ns', inSpansOf(1n)],
];

const BY_NAME = new Map(UNITS.flatMap(([names, difference]) => names.split(' ').map((name) => [name, difference])));
const UNIT_NAMES = UNITS.map(([names]) => names.split(' ')[0]);

function unknownUnit(name: string): ValueFailure {
  const similar = similarNames(name, inHashOrder([...BY_NAME.keys()]));
  const message =
    similar.length > 0
      ? `Received value [${name}] is not valid date part to add; did you mean [${similar.join(', ')}]?`
      : `A value of [${UNIT_NAMES.join(', ').toUpperCase()}] or their aliases is required; received [${name}]`;
  return new ValueFailure(JavaException.illegalArgument, message);
}

function unitNamed(name: string): Difference {
  const difference = BY_NAME.get(name.toLowerCase());
  if (!difference) throw unknownUnit(name);
  return difference;
}

function bindDiff({ source, args, timeZone }: BoundCall): Kernel {
  const zone = zoneIn({ timeZone });
  const refuse = ({ message }: ValueFailure): ElasticsearchError =>
    invalidArgument(`invalid unit format for [${source.text}]: ${message}`);
  const units = args[0].constant() ?? null;
  if (isList(units)) throw refuse(unknownUnit(printByteLists(units as string[])));
  const unitOf = readSetting(args[0], unitNamed, refuse);
  const [startOf, endOf] = args.slice(1).map(nanosReader);
  const run = (unit: string, start: bigint, end: bigint): number =>
    longToInteger(unitOf(unit)(startOf(start), endOf(end), zone));
  return { shape: 'row', run };
}

export const dateDiff: ScalarFunction = {
  kind: 'scalar',
  name: 'date_diff',
  description: 'The number of whole units from one date to another.',
  parameters: [stringParameter('unit', UNIT_NAMES), dateParameter('startTimestamp'), dateParameter('endTimestamp')],
  returns: 'integer',
  bind: bindDiff,
};

/** The units that can hold others. */
const CONTAINERS: Partial<Record<string, TemporalAmount>> = {
  year: { years: 1, months: 0, days: 0 },
  month: { years: 0, months: 1, days: 0 },
  week: { years: 0, months: 0, days: 7 },
  day: { years: 0, months: 0, days: 1 },
  hour: HOUR,
};

function bindUnitCount(call: BoundCall): Kernel {
  const [zone, nanosOf] = [zoneIn(call), nanosReader(call.args[2])];
  const run = (unit: string, outer: string, date: bigint): bigint => {
    const name = UNIT_NAMES[UNITS.findIndex(([, difference]) => difference === unitNamed(outer))];
    const container = CONTAINERS[name];
    if (!container) throw unsupported(`DATE_UNIT_COUNT within a ${name}`);
    const rounding = roundingOf(container, call);
    const start = rounding.round(toDatetime(nanosOf(date)));
    return unitNamed(unit)(start * NANOS_PER_MILLI, rounding.next(start) * NANOS_PER_MILLI, zone);
  };
  return { shape: 'row', run };
}

export const dateUnitCount: ScalarFunction = {
  kind: 'scalar',
  name: 'date_unit_count',
  since: '9.5',
  description: 'How many of one unit the year, month, week, day or hour of a date has.',
  parameters: [
    stringParameter('to_unit', UNIT_NAMES),
    stringParameter('from_unit', Object.keys(CONTAINERS)),
    dateParameter('date'),
  ],
  returns: 'long',
  bind: bindUnitCount,
};
