import { civilDateOf, dayOfWeek, epochDayOf } from './calendar.ts';
import type { Moment } from './moment.ts';

function ofTime(nanos: number, count = Infinity): (moment: Moment) => number {
  return ({ nanoOfDay }) => Math.floor(nanoOfDay / nanos) % count;
}

const year = ({ epochDay }: Moment): number => civilDateOf(epochDay).year;
const month = ({ epochDay }: Moment): number => civilDateOf(epochDay).month;
const dayOfMonth = ({ epochDay }: Moment): number => civilDateOf(epochDay).day;
const dayOfYear = (moment: Moment): number => moment.epochDay - epochDayOf(year(moment), 1, 1) + 1;
const hourOfDay = ofTime(3600e9);
const secondOfDay = ofTime(1e9);

/** What a calendar and a clock show, under the names of Java's `ChronoField`. */
export const FIELDS = {
  NANO_OF_SECOND: ofTime(1, 1e9),
  NANO_OF_DAY: ofTime(1),
  MICRO_OF_SECOND: ofTime(1e3, 1e6),
  MICRO_OF_DAY: ofTime(1e3),
  MILLI_OF_SECOND: ofTime(1e6, 1e3),
  MILLI_OF_DAY: ofTime(1e6),
  SECOND_OF_MINUTE: ofTime(1e9, 60),
  SECOND_OF_DAY: secondOfDay,
  MINUTE_OF_HOUR: ofTime(60e9, 60),
  MINUTE_OF_DAY: ofTime(60e9),
  HOUR_OF_AMPM: (moment) => hourOfDay(moment) % 12,
  CLOCK_HOUR_OF_AMPM: (moment) => hourOfDay(moment) % 12 || 12,
  HOUR_OF_DAY: hourOfDay,
  CLOCK_HOUR_OF_DAY: (moment) => hourOfDay(moment) || 24,
  AMPM_OF_DAY: ofTime(12 * 3600e9),
  DAY_OF_WEEK: ({ epochDay }) => dayOfWeek(epochDay),
  ALIGNED_DAY_OF_WEEK_IN_MONTH: (moment) => ((dayOfMonth(moment) - 1) % 7) + 1,
  ALIGNED_DAY_OF_WEEK_IN_YEAR: (moment) => ((dayOfYear(moment) - 1) % 7) + 1,
  DAY_OF_MONTH: dayOfMonth,
  DAY_OF_YEAR: dayOfYear,
  EPOCH_DAY: ({ epochDay }) => epochDay,
  ALIGNED_WEEK_OF_MONTH: (moment) => Math.ceil(dayOfMonth(moment) / 7),
  ALIGNED_WEEK_OF_YEAR: (moment) => Math.ceil(dayOfYear(moment) / 7),
  MONTH_OF_YEAR: month,
  PROLEPTIC_MONTH: (moment) => year(moment) * 12 + month(moment) - 1,
  YEAR_OF_ERA: (moment) => Math.max(year(moment), 1 - year(moment)),
  YEAR: year,
  ERA: (moment) => (year(moment) >= 1 ? 1 : 0),
} satisfies Record<string, (moment: Moment) => number>;

/** Reads the `ChronoField` of this name from a wall clock that is `offset` seconds ahead of UTC. */
export function chronoField(name: string): ((moment: Moment, offset: number) => number | bigint) | undefined {
  if (name === 'OFFSET_SECONDS') return (_, offset) => offset;
  if (name === 'INSTANT_SECONDS')
    return (moment, offset) => BigInt(moment.epochDay) * 86_400n + BigInt(secondOfDay(moment) - offset);
  return Object.hasOwn(FIELDS, name) ? FIELDS[name as keyof typeof FIELDS] : undefined;
}
