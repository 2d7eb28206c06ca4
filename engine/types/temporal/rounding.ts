import { illegalArgument } from '../../common/index.ts';
import { DEFAULT_DIALECT, dialectHas } from '../../dialect/index.ts';
import type { Conventions } from '../type-module.ts';
import type { TemporalAmount } from './amounts.ts';
import { civilDateOf, epochDayOf } from './calendar.ts';
import { floorDivide, MILLIS_PER_DAY, momentOfMillis, NANOS_PER_MILLI } from './moment.ts';
import { zoneIn, type Zone } from './zone.ts';

/** Cuts time, in epoch milliseconds, into intervals by the wall clock of a zone. */
export interface Rounding {
  /** The start of the interval that holds an instant. */
  round(millis: bigint): bigint;
  /** The start of the interval after that one. */
  next(millis: bigint): bigint;
  /** How many intervals the time from one instant up to, but without, another touches. */
  count(from: bigint, to: bigint): bigint;
}

/** Cuts the readings of a wall clock into numbered intervals. */
interface Grid {
  numberOf(local: bigint): bigint;
  startOf(number: bigint): bigint;
  /** Only for a fixed length. A unit of the calendar has none. */
  readonly size?: bigint;
}

const DAY = BigInt(MILLIS_PER_DAY);
const HOUR = DAY / 24n;

function everyMillis(size: bigint): Grid {
  return { numberOf: (local) => floorDivide(local, size), startOf: (number) => number * size, size };
}

const EVERY_DAY: Grid = { ...everyMillis(DAY), size: undefined };

/** The epoch was three days after a Monday. */
const EVERY_WEEK: Grid = {
  numberOf: (local) => floorDivide(local + 3n * DAY, 7n * DAY),
  startOf: (number) => (number * 7n - 3n) * DAY,
};

/** The intervals count from January of the year 1. */
function everyMonths(count: number): Grid {
  return {
    numberOf(local) {
      const { year, month } = civilDateOf(momentOfMillis(local).epochDay);
      return BigInt(Math.floor(((year - 1) * 12 + month - 1) / count));
    },
    startOf(number) {
      const months = Number(number) * count;
      const years = Math.floor(months / 12);
      return BigInt(epochDayOf(years + 1, months - years * 12 + 1, 1)) * DAY;
    },
  };
}

/**
 * Where the clocks go back, a unit of the calendar starts at its first midnight, and a fixed interval starts anew each
 * time the clock shows its start. Where they skip a start, the interval starts with the change.
 */
function inZone(grid: Grid, zone: Zone): Rounding {
  const offsetAt = (millis: bigint): bigint => BigInt(zone.offsetAt(millis * NANOS_PER_MILLI) * 1000);
  const numberAt = (millis: bigint): bigint => grid.numberOf(millis + offsetAt(millis));
  /** The first instant with another offset than `before`, given that `after` has one. */
  const changeBetween = (before: bigint, after: bigint): bigint => {
    const middle = (before + after) / 2n;
    if (after - before <= 1n) return after;
    return offsetAt(middle) === offsetAt(before) ? changeBetween(middle, after) : changeBetween(before, middle);
  };
  const round = (millis: bigint): bigint => {
    const offset = offsetAt(millis);
    const local = grid.startOf(grid.numberOf(millis + offset));
    if (grid.size === undefined) {
      const start = local - BigInt(zone.offsetForLocal(local * NANOS_PER_MILLI) * 1000);
      return start + offsetAt(start) === local ? start : changeBetween(start - DAY, start);
    }
    const earlierOffset = offsetAt(local - offset);
    if (earlierOffset === offset) return local - offset;
    const change = changeBetween(local - offset, millis);
    return local - earlierOffset >= change && earlierOffset < offset ? change : round(change - 1n);
  };
  const next = (millis: bigint): bigint => {
    const end = grid.startOf(numberAt(millis) + 1n) - offsetAt(millis);
    if (offsetAt(end) === offsetAt(millis)) return end;
    const change = changeBetween(millis, end);
    return round(change) === round(millis) ? next(change) : change;
  };
  // An hour that the clock repeats or skips adds or takes short intervals, and only stretches a longer one.
  const count = (from: bigint, to: bigint): bigint =>
    1n +
    (grid.size && grid.size <= HOUR ? (round(to - 1n) - round(from)) / grid.size : numberAt(to - 1n) - numberAt(from));
  return { round, next, count };
}

function gridOf(interval: TemporalAmount, { dialect = DEFAULT_DIALECT }: Conventions): Grid {
  const sizes = typeof interval === 'bigint' ? [interval] : [interval.years, interval.months, interval.days];
  if (sizes.some((size) => size < 0) || !sizes.some((size) => size > 0)) {
    throw illegalArgument('Zero or negative time interval is not supported');
  }
  if (typeof interval === 'bigint') return everyMillis(interval / NANOS_PER_MILLI);
  if (sizes.filter((size) => size > 0).length > 1) {
    throw illegalArgument('Time interval with multiple periods is not supported');
  }
  const { years, months, days } = interval;
  if (days > 0) return days === 1 ? EVERY_DAY : days === 7 ? EVERY_WEEK : everyMillis(BigInt(days) * DAY);
  const isOneUnit = years === 1 || months === 1 || months === 3;
  if (isOneUnit || dialectHas(dialect, 'intervals_of_several_units')) return everyMonths(years * 12 + months);
  throw illegalArgument('Time interval is not supported');
}

/** Throws an ElasticsearchError for an interval that Elasticsearch does not round to. */
export function roundingOf(interval: TemporalAmount, conventions: Conventions): Rounding {
  return inZone(gridOf(interval, conventions), zoneIn(conventions));
}
