import { ElasticsearchError, ValueFailure } from '../../common/index.ts';
import { addMonths, civilDateOf, dayOfWeek, epochDayOf } from './calendar.ts';
import { dateFormat, DEFAULT_DATE_FORMAT, type DateFormat } from './format/date-format.ts';
import { floorDivide, momentOfNanos, NANOS_PER_MILLI, NANOS_PER_SECOND, nanosOfMoment } from './moment.ts';
import { fromLocal, toLocal, UTC, zoneOf, type Zone } from './zone.ts';

interface DateMathOptions {
  /** In milliseconds. */
  readonly now: bigint;
  readonly format?: DateFormat | string;
  /** A Java zone id. */
  readonly zone?: string;
  /** For `gt` and `lte`: rounding goes to the last millisecond, and missing parts of a time take their greatest value. */
  readonly roundUp?: boolean;
}

interface Unit {
  add(nanos: bigint, count: number, zone: Zone): bigint;
  floor(nanos: bigint, zone: Zone): bigint;
}

function onWallClock(nanos: bigint, zone: Zone, change: (local: bigint) => bigint): bigint {
  return fromLocal(change(toLocal(nanos, zone)), zone, zone.offsetAt(nanos));
}

function calendarUnit(add: (epochDay: number, count: number) => number, floor: (epochDay: number) => number): Unit {
  return {
    add: (nanos, count, zone) =>
      onWallClock(nanos, zone, (local) => {
        const { epochDay, nanoOfDay } = momentOfNanos(local);
        return nanosOfMoment({ epochDay: add(epochDay, count), nanoOfDay });
      }),
    floor: (nanos, zone) =>
      onWallClock(nanos, zone, (local) =>
        nanosOfMoment({ epochDay: floor(momentOfNanos(local).epochDay), nanoOfDay: 0 }),
      ),
  };
}

function clockUnit(seconds: bigint): Unit {
  const size = seconds * NANOS_PER_SECOND;
  return {
    add: (nanos, count) => nanos + BigInt(count) * size,
    floor: (nanos, zone) => onWallClock(nanos, zone, (local) => floorDivide(local, size) * size),
  };
}

const UNITS: ReadonlyMap<string, Unit> = new Map(
  Object.entries({
    y: calendarUnit(
      (day, count) => addMonths(day, count * 12),
      (day) => epochDayOf(civilDateOf(day).year, 1, 1),
    ),
    M: calendarUnit(addMonths, (day) => day - civilDateOf(day).day + 1),
    w: calendarUnit(
      (day, count) => day + count * 7,
      (day) => day - dayOfWeek(day) + 1,
    ),
    d: calendarUnit(
      (day, count) => day + count,
      (day) => day,
    ),
    h: clockUnit(3600n),
    H: clockUnit(3600n),
    m: clockUnit(60n),
    s: clockUnit(1n),
  }),
);

export function dateMathError(reason: string): ElasticsearchError {
  return new ElasticsearchError(400, 'parse_exception', reason);
}

function applyMath(start: bigint, math: string, zone: Zone, roundUp: boolean): bigint {
  let nanos = start;
  for (const [, operator, digits, letter] of math.matchAll(/(.)(\d*)(.?)/gs)) {
    if (!'+-/'.includes(operator)) throw dateMathError(`operator not supported for date math [${math}]`);
    if (!letter) throw dateMathError(`truncated date math [${math}]`);
    const count = digits ? Number(digits) : 1;
    if (count >= 2 ** 31) throw new ElasticsearchError(400, 'number_format_exception', `For input string: "${digits}"`);
    if (operator === '/' && count !== 1) {
      throw dateMathError(`rounding \`/\` can only be used on single unit types [${math}]`);
    }
    const unit = UNITS.get(letter);
    if (!unit) throw dateMathError(`unit [${letter}] not supported for date math [${math}]`);
    if (operator !== '/') nanos = unit.add(nanos, operator === '-' ? -count : count, zone);
    else if (roundUp) nanos = unit.add(unit.floor(nanos, zone), 1, zone) - NANOS_PER_MILLI;
    else nanos = unit.floor(nanos, zone);
  }
  return nanos;
}

function parseAnchor(text: string, format: DateFormat, zone: Zone | undefined, roundUp: boolean): bigint {
  if (!text) throw dateMathError('cannot parse empty date');
  try {
    return format.parse(text, zone ? { roundUp, zone } : { roundUp });
  } catch (error) {
    if (!(error instanceof ValueFailure)) throw error;
    throw dateMathError(`failed to parse date field [${text}] with format [${format.pattern}]: [${error.message}]`);
  }
}

/** Runs `compute`, and makes a ValueFailure fail the request. */
export function failingRequest<T>(compute: () => T): T {
  try {
    return compute();
  } catch (error) {
    if (error instanceof ValueFailure) throw new ElasticsearchError(400, 'illegal_argument_exception', error.message);
    throw error;
  }
}

/** `now-1d/d`, `2024-01-01||+1M` or a plain date, as epoch nanoseconds. Throws an ElasticsearchError. */
export function parseDateMath(text: string, options: DateMathOptions): bigint {
  return failingRequest(() => {
    const { now, format: given = DEFAULT_DATE_FORMAT, roundUp = false } = options;
    const format = typeof given === 'string' ? dateFormat(given) : given;
    const zone = options.zone === undefined ? undefined : zoneOf(options.zone);
    if (text.startsWith('now')) return applyMath(now * NANOS_PER_MILLI, text.slice(3), zone ?? UTC, roundUp);
    const split = text.indexOf('||');
    if (split < 0) return parseAnchor(text, format, zone, roundUp);
    return applyMath(
      parseAnchor(text.slice(0, split), format, zone, false),
      text.slice(split + 2),
      zone ?? UTC,
      roundUp,
    );
  });
}
