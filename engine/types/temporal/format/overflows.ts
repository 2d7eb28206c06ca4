// A few named formats take a day, a month or an hour that does not exist, which the others refuse unless they
// read the upper end of a range.
import { epochDayOf, monthLength } from '../calendar.ts';
import {
  DAY,
  HOUR,
  JULIAN_DAY,
  MINUTE,
  MODIFIED_JULIAN_EPOCH,
  MONTH,
  YEAR,
  YEAR_OF_ERA,
  type Field,
} from './pattern-fields.ts';

/** Changes the fields that were read from a text. */
export type Overflow = (fields: Map<Field, number>) => void;

function dateIn(fields: Map<Field, number>): number[] {
  return [fields.get(YEAR) ?? fields.get(YEAR_OF_ERA) ?? 1970, fields.get(MONTH) ?? 1, fields.get(DAY) ?? 1];
}

function setDay(fields: Map<Field, number>, epochDay: number): void {
  for (const field of [YEAR, YEAR_OF_ERA, MONTH, DAY]) fields.delete(field);
  fields.set(JULIAN_DAY, epochDay + MODIFIED_JULIAN_EPOCH);
}

/** The 13th month is January of the next year, and February 30 is in March. */
const carry: Overflow = (fields) => {
  const [year, month, day] = dateIn(fields);
  const years = Math.floor((month - 1) / 12);
  setDay(fields, epochDayOf(year + years, month - years * 12, day));
};

/** February 30 is the last of February, and hour 24 is the start of the next day. */
export const clamp: Overflow = (fields) => {
  const [year, month, day] = dateIn(fields);
  if (month < 1 || month > 12 || day < 1 || day > 31) return;
  const endOfDay = fields.get(HOUR) === 24 && !fields.get(MINUTE);
  if (endOfDay) fields.set(HOUR, 0);
  if (!fields.has(YEAR) && !fields.has(YEAR_OF_ERA)) return;
  setDay(fields, epochDayOf(year, month, Math.min(day, monthLength(year, month))) + (endOfDay ? 1 : 0));
};

export const OVERFLOWS: ReadonlyMap<string, Overflow> = new Map([
  ['strict_date', carry],
  ['strict_date_hour', clamp],
  ['strict_date_hour_minute', clamp],
  ['strict_hour', clamp],
]);
