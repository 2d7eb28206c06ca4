import { JavaException, ValueFailure } from '../../common/index.ts';

/** A day of the proleptic Gregorian calendar. The year before 1 is 0. */
interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export const MAX_YEAR = 999_999_999;
const MIN_EPOCH_DAY = -365_243_219_162;
const MAX_EPOCH_DAY = 365_241_780_471;

const DAYS_PER_400_YEARS = 146_097;
/** From 0000-03-01. Years that start in March have their leap day last. */
const DAYS_TO_EPOCH = 719_468;
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');

export function floorMod(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function monthLength(year: number, month: number): number {
  return month === 2 && isLeapYear(year) ? 29 : MONTH_LENGTHS[month - 1];
}

export function epochDayOf(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const cycle = Math.floor(marchYear / 400);
  const yearOfCycle = marchYear - cycle * 400;
  const dayOfYear = (((153 * (month <= 2 ? month + 9 : month - 3) + 2) / 5) | 0) + day - 1;
  const dayOfCycle = yearOfCycle * 365 + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0) + dayOfYear;
  return cycle * DAYS_PER_400_YEARS + dayOfCycle - DAYS_TO_EPOCH;
}

export function civilDateOf(epochDay: number): CivilDate {
  const cycle = Math.floor((epochDay + DAYS_TO_EPOCH) / DAYS_PER_400_YEARS);
  const dayOfCycle = (epochDay + DAYS_TO_EPOCH - cycle * DAYS_PER_400_YEARS) | 0;
  const leapDays = ((dayOfCycle / 1460) | 0) - ((dayOfCycle / 36_524) | 0) + ((dayOfCycle / 146_096) | 0);
  const yearOfCycle = ((dayOfCycle - leapDays) / 365) | 0;
  const dayOfYear = dayOfCycle - (yearOfCycle * 365 + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0));
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: cycle * 400 + yearOfCycle + (sinceMarch >= 10 ? 1 : 0),
    month: sinceMarch >= 10 ? sinceMarch - 9 : sinceMarch + 3,
    day: dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1,
  };
}

/** Monday is 1, Sunday 7. */
export function dayOfWeek(epochDay: number): number {
  return floorMod(epochDay + 3, 7) + 1;
}

export function outOfRange(field: string, range: string, value: number | bigint): ValueFailure {
  return new ValueFailure(JavaException.dateTime, `Invalid value for ${field} (valid values ${range}): ${value}`);
}

function checkYear(year: number): number {
  if (Math.abs(year) > MAX_YEAR) throw outOfRange('Year', `${-MAX_YEAR} - ${MAX_YEAR}`, year);
  return year;
}

export function checkEpochDay(epochDay: number): number {
  if (epochDay >= MIN_EPOCH_DAY && epochDay <= MAX_EPOCH_DAY) return epochDay;
  throw outOfRange('EpochDay', `${MIN_EPOCH_DAY} - ${MAX_EPOCH_DAY}`, epochDay);
}

/** Like `epochDayOf`, but refuses a day past the end of its month. */
export function existingEpochDay(year: number, month: number, day: number): number {
  if (day <= monthLength(year, month)) return epochDayOf(year, month, day);
  const date =
    day === 29 ? `'February 29' as '${year}' is not a leap year` : `'${MONTH_NAMES[month - 1].toUpperCase()} ${day}'`;
  throw new ValueFailure(JavaException.dateTime, `Invalid date ${date}`);
}

/** A day that the new month lacks becomes that month's last. */
export function addMonths(epochDay: number, months: number): number {
  const date = civilDateOf(epochDay);
  const total = date.year * 12 + date.month - 1 + months;
  const year = checkYear(Math.floor(total / 12));
  const month = total - year * 12 + 1;
  return epochDayOf(year, month, Math.min(date.day, monthLength(year, month)));
}
