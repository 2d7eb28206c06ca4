// From the fields that a pattern read to a date. Java resolves what the fields determine, and a contradiction makes
// the text unreadable. Elasticsearch then makes a date of what is left, checking little.
import { JavaException, ValueFailure } from '../../../common/index.ts';
import { epochDayOf, existingEpochDay, isLeapYear, outOfRange } from '../calendar.ts';
import type { ParseDefaults } from '../iso.ts';
import { nanosOfMoment, type Moment } from '../moment.ts';
import { fixedZone, fromLocal, MAX_OFFSET, UTC } from '../zone.ts';
import type { Parsed } from './element.ts';
import { clamp } from './overflows.ts';
import * as F from './pattern-fields.ts';

type Fields = Map<F.Field, number>;

function inRange(field: F.Field, value: number): boolean {
  return value >= field.least && value <= field.most;
}

function fillForRoundingUp(fields: Fields, weeks: F.Weeks): void {
  const fill = (field: F.Field, value: number): unknown => fields.has(field) || fields.set(field, value);
  if (![F.DAY_OF_YEAR, F.JULIAN_DAY, weeks.year].some((field) => fields.has(field))) {
    for (const field of [F.MONTH, F.DAY]) fill(field, 1);
    clamp(fields);
  }
  const inHalves = fields.has(F.CLOCK_HOUR_OF_HALF) || fields.has(F.HOUR_OF_HALF);
  for (const field of [inHalves ? F.HALF_DAY : F.HOUR, F.MINUTE, F.SECOND, F.NANO]) fill(field, field.most);
}

function resolveYear(fields: Fields): number | undefined {
  const [era, ofEra] = [fields.get(F.ERA), fields.get(F.YEAR_OF_ERA)];
  return fields.get(F.YEAR) ?? (era === undefined || ofEra === undefined ? undefined : era ? ofEra : 1 - ofEra);
}

/** The day that the fields name. It may be another where they are out of range, which `agrees` then finds. */
function resolveDay(fields: Fields, weeks: F.Weeks): number | undefined {
  const julianDay = fields.get(F.JULIAN_DAY);
  if (julianDay !== undefined) return julianDay - F.MODIFIED_JULIAN_EPOCH;
  const year = resolveYear(fields);
  const [month, day, dayOfYear] = [fields.get(F.MONTH), fields.get(F.DAY), fields.get(F.DAY_OF_YEAR)];
  if (year !== undefined && month !== undefined && day !== undefined) return epochDayOf(year, month, day);
  if (year !== undefined && dayOfYear !== undefined) return epochDayOf(year, 1, dayOfYear);

  const weekday = fields.get(F.WEEKDAY);
  const dayOfWeek = fields.get(weeks.day) ?? (weekday && weeks.daysInto(weekday) + 1);
  const inWeeksFrom = (start: number, week: number | undefined): number | undefined =>
    week === undefined || dayOfWeek === undefined ? undefined : weeks.firstWeekOf(start) + week * 7 + dayOfWeek - 8;
  const weekYear = fields.get(weeks.year);
  if (weekYear !== undefined) {
    const inYear = inWeeksFrom(epochDayOf(weekYear, 1, 1), fields.get(weeks.ofYear));
    const nextYear = weeks.firstWeekOf(epochDayOf(weekYear + 1, 1, 1));
    if (inYear === undefined || inYear < nextYear || weeks.isStrict || fields.get(weeks.ofYear) !== 53) return inYear;
    fields.set(weeks.ofYear, 52);
    return inYear - 7;
  }
  if (year === undefined || month === undefined) return undefined;
  return inWeeksFrom(epochDayOf(year, month, 1), fields.get(weeks.ofMonth));
}

function resolveHour(fields: Fields): number | undefined {
  const from = (hour: F.Field, clock: F.Field): number | undefined => {
    const onClock = fields.get(clock);
    return fields.get(hour) ?? (onClock && onClock % clock.most);
  };
  const [ofDay, ofHalf] = [from(F.HOUR, F.CLOCK_HOUR), from(F.HOUR_OF_HALF, F.CLOCK_HOUR_OF_HALF)];
  const half = fields.get(F.HALF_DAY);
  return ofDay ?? (half === undefined || ofHalf === undefined ? undefined : half * 12 + ofHalf);
}

/** A time may stop after any part, but not skip one. */
function resolveTime(fields: Fields): number | undefined {
  const nano = fields.get(F.NANO);
  const milliOfDay = fields.get(F.MILLI_OF_DAY);
  const whole =
    fields.get(F.NANO_OF_DAY) ?? (milliOfDay === undefined ? undefined : milliOfDay * 1e6 + ((nano ?? 0) % 1e6));
  if (whole !== undefined) return whole;
  const [hour, minute, second] = [resolveHour(fields), fields.get(F.MINUTE), fields.get(F.SECOND)];
  const skips = (minute === undefined && second !== undefined) || (second === undefined && nano !== undefined);
  if (hour === undefined || skips) return undefined;
  return ((hour * 60 + (minute ?? 0)) * 60 + (second ?? 0)) * 1e9 + (nano ?? 0);
}

/** Whether each field agrees with the day and the time, as far as these are known. */
function agrees(fields: Fields, weeks: F.Weeks, epochDay: number | undefined, nanoOfDay: number | undefined): boolean {
  const moment: Moment = { epochDay: epochDay ?? 0, nanoOfDay: nanoOfDay ?? 0 };
  for (const [field, value] of fields) {
    const known = (field.isTime ? nanoOfDay : epochDay) !== undefined;
    const alwaysChecked = field.isTime || field === F.YEAR_OF_ERA || field === weeks.day;
    if ((known || alwaysChecked) && !inRange(field, value)) return false;
    if (known && field.of(moment) !== value) return false;
  }
  return true;
}

function checked(fields: Fields, field: F.Field): number | undefined {
  const value = fields.get(field);
  if (value === undefined || inRange(field, value)) return value;
  const most = field === F.DAY ? '28/31' : field === F.DAY_OF_YEAR ? '365/366' : field.most;
  throw outOfRange(field.name, `${field.least} - ${most}`, value);
}

function dayInYear(year: number, dayOfYear: number): number {
  if (dayOfYear < 366 || isLeapYear(year)) return epochDayOf(year, 1, dayOfYear);
  throw new ValueFailure(JavaException.dateTime, `Invalid date 'DayOfYear 366' as '${year}' is not a leap year`);
}

/** Elasticsearch's day for fields that determine none. With a time, a year counts only if it has a month. */
function completeDay(fields: Fields, weeks: F.Weeks, hasTime: boolean): number | undefined {
  const year = checked(fields, F.YEAR) ?? resolveYear(fields) ?? fields.get(F.YEAR_OF_ERA);
  const hasMonth = fields.has(F.MONTH);
  const dayInMonth = (): number =>
    existingEpochDay(year ?? 1970, checked(fields, F.MONTH) ?? 1, checked(fields, F.DAY) ?? 1);
  if (year !== undefined) {
    if (hasMonth && fields.has(F.DAY)) return dayInMonth();
    const dayOfYear = checked(fields, F.DAY_OF_YEAR);
    if (dayOfYear !== undefined) return dayInYear(year, dayOfYear);
    if (!hasTime) return hasMonth ? dayInMonth() : epochDayOf(year, 1, 1);
  }
  const weekYear = checked(fields, weeks.year);
  if (weekYear === undefined) return hasMonth ? dayInMonth() : hasTime ? 0 : undefined;
  return weeks.firstWeekOf(epochDayOf(weekYear, 1, 1)) + ((checked(fields, weeks.ofYear) ?? 1) - 1) * 7;
}

function noDate({ fields, offset, zone }: Parsed): ValueFailure {
  const values = [...fields].map(([field, value]) =>
    field === F.CLOCK_HOUR_OF_HALF ? `${F.HOUR_OF_HALF.name}=${value % 12}` : `${field.name}=${value}`,
  );
  if (offset !== undefined) values.push(`OffsetSeconds=${offset}`);
  const accessor = `{${values.join(', ')}},ISO${zone ? `,${zone.id}` : ''}`;
  const message = `temporal accessor [${accessor}] cannot be converted to zoned date time`;
  return new ValueFailure(JavaException.illegalArgument, message);
}

/** Epoch nanoseconds, or undefined if the fields contradict each other. Throws a ValueFailure if they name no date. */
export function resolve(parsed: Parsed, weeks: F.Weeks, defaults: ParseDefaults): bigint | undefined {
  const { fields, offset } = parsed;
  if (defaults.roundUp) fillForRoundingUp(fields, weeks);
  const [day, time] = [resolveDay(fields, weeks), resolveTime(fields)];
  if (!agrees(fields, weeks, day, time) || Math.abs(offset ?? 0) > MAX_OFFSET) return undefined;
  const epochDay = day ?? completeDay(fields, weeks, time !== undefined);
  if (epochDay === undefined) throw noDate(parsed);
  const zone = parsed.zone ?? (offset === undefined ? (defaults.zone ?? UTC) : fixedZone(offset));
  return fromLocal(nanosOfMoment({ epochDay, nanoOfDay: time ?? 0 }), zone);
}
