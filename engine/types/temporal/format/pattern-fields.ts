import { civilDateOf, dayOfWeek, epochDayOf, floorMod, MAX_YEAR } from '../calendar.ts';
import { FIELDS } from '../fields.ts';
import type { Moment } from '../moment.ts';

/** A number that a pattern can print and read. */
export interface Field {
  /** As Java's messages name it. */
  readonly name: string;
  readonly least: number;
  readonly most: number;
  readonly of: (moment: Moment) => number;
  readonly isTime?: boolean;
}

function ofDate(name: string, least: number, most: number, of: Field['of']): Field {
  return { name, least, most, of };
}

function ofTime(name: string, least: number, most: number, of: Field['of']): Field {
  return { name, least, most, of, isTime: true };
}

export const MODIFIED_JULIAN_EPOCH = 40_587;

export const ERA = ofDate('Era', 0, 1, FIELDS.ERA);
export const YEAR = ofDate('Year', -MAX_YEAR, MAX_YEAR, FIELDS.YEAR);
export const YEAR_OF_ERA = ofDate('YearOfEra', 1, MAX_YEAR, FIELDS.YEAR_OF_ERA);
export const QUARTER = ofDate('QuarterOfYear', 1, 4, (moment) => Math.ceil(FIELDS.MONTH_OF_YEAR(moment) / 3));
export const MONTH = ofDate('MonthOfYear', 1, 12, FIELDS.MONTH_OF_YEAR);
export const DAY = ofDate('DayOfMonth', 1, 31, FIELDS.DAY_OF_MONTH);
export const DAY_OF_YEAR = ofDate('DayOfYear', 1, 366, FIELDS.DAY_OF_YEAR);
export const WEEKDAY = ofDate('DayOfWeek', 1, 7, FIELDS.DAY_OF_WEEK);
export const JULIAN_DAY = ofDate('ModifiedJulianDay', -365e9, 365e9, (day) => day.epochDay + MODIFIED_JULIAN_EPOCH);

export const HALF_DAY = ofTime('AmPmOfDay', 0, 1, FIELDS.AMPM_OF_DAY);
export const HOUR = ofTime('HourOfDay', 0, 23, FIELDS.HOUR_OF_DAY);
export const CLOCK_HOUR = ofTime('ClockHourOfDay', 1, 24, FIELDS.CLOCK_HOUR_OF_DAY);
export const HOUR_OF_HALF = ofTime('HourOfAmPm', 0, 11, FIELDS.HOUR_OF_AMPM);
export const CLOCK_HOUR_OF_HALF = ofTime('ClockHourOfAmPm', 1, 12, FIELDS.CLOCK_HOUR_OF_AMPM);
export const MINUTE = ofTime('MinuteOfHour', 0, 59, FIELDS.MINUTE_OF_HOUR);
export const SECOND = ofTime('SecondOfMinute', 0, 59, FIELDS.SECOND_OF_MINUTE);
export const NANO = ofTime('NanoOfSecond', 0, 1e9 - 1, FIELDS.NANO_OF_SECOND);
export const MILLI_OF_DAY = ofTime('MilliOfDay', 0, 86_400e3 - 1, FIELDS.MILLI_OF_DAY);
export const NANO_OF_DAY = ofTime('NanoOfDay', 0, 86_400e9 - 1, FIELDS.NANO_OF_DAY);

/** How a country counts weeks. */
export interface WeekRule {
  /** Monday is 1, Sunday 7. */
  readonly firstDay: number;
  /** How many of its days a week needs in a year or month to be the first. */
  readonly minimalDays: number;
}

export interface Weeks {
  readonly year: Field;
  readonly ofYear: Field;
  readonly ofMonth: Field;
  readonly day: Field;
  /** Without this, week 53 of a year that has only 52 is read as its last. */
  readonly isStrict?: boolean;
  /** The day on which the first week starts, of the year or month that starts on the given one. */
  firstWeekOf(epochDay: number): number;
  /** How many days after the start of the week a weekday comes. */
  daysInto(weekday: number): number;
}

/** The rule is looked up when first needed. */
export function weeksBy(lookUp: () => WeekRule): Weeks {
  let found: WeekRule | undefined;
  const rule = (): WeekRule => (found ??= lookUp());
  const daysInto = (weekday: number): number => floorMod(weekday - rule().firstDay, 7);
  const startOfWeek = (epochDay: number): number => epochDay - daysInto(dayOfWeek(epochDay));
  const firstWeekOf = (epochDay: number): number => startOfWeek(epochDay + rule().minimalDays - 1);
  const yearOf = ({ epochDay }: Moment): number => civilDateOf(startOfWeek(epochDay) + 7 - rule().minimalDays).year;
  const weekSince = (start: number, epochDay: number): number => Math.floor((epochDay - firstWeekOf(start)) / 7) + 1;
  return {
    year: ofDate('WeekBasedYear', -MAX_YEAR, MAX_YEAR, yearOf),
    ofYear: ofDate('WeekOfWeekBasedYear', 1, 53, (day) => weekSince(epochDayOf(yearOf(day), 1, 1), day.epochDay)),
    ofMonth: ofDate('WeekOfMonth', 0, 6, (day) => weekSince(day.epochDay - DAY.of(day) + 1, day.epochDay)),
    day: ofDate('DayOfWeek', 1, 7, (day) => daysInto(WEEKDAY.of(day)) + 1),
    firstWeekOf,
    daysInto,
  };
}
