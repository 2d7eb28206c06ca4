/*
 * Elasticsearch's named formats, as Java patterns with some more letters:
 *
 * | Letters | Stand for |
 * |---|---|
 * | U, UU | a year of up to nine digits; of exactly four |
 * | UUU | a week-based year of four to ten digits |
 * | b, i, j, I, l, t | M, d, D, H, m and s, with or without leading zeros |
 * | o, r | the week and its day, with any number of digits |
 * | f, ff, fff | a fraction of 1 to 9, 1 to 3 and 3 to 9 digits |
 * | R, RR, RRR | at the end: an offset; that or a zone id; these, and also forms such as `UTC+1` |
 */

/** The pattern to print by, then the one to parse by if it is another. */
export type Patterns = readonly [printed: string, parsed?: string];
/** The pattern to print by, and those that the strict and the lenient format parse by. */
type Twins = readonly [printed: string, strict: string, lenient: string];

function joined(...parts: (Twins | string)[]): Twins {
  const column = (index: number): string =>
    parts.map((part) => (typeof part === 'string' ? part : part[index])).join('');
  return [column(0), column(1), column(2)];
}

function twins(strict: string, lenient: string): Twins {
  return [strict, strict, lenient];
}

const T = "'T'";
const DATE = twins('uuuu-MM-dd', 'U[-b[-i]]');
const PARTIAL_DATE: Twins = ['uuuu-MM-dd', 'uuuu[-MM[-dd]]', 'U[-b[-i]]'];
const ORDINAL_DATE = twins('uuuu-DDD', 'uuuu-j');
const WEEK_DATE = twins("YYYY-'W'ww-e", "YYYY-'W'w-e");
const BASIC_WEEK_DATE: Twins = ["YYYY'W'wwe", "YYYY'W'wwr", "Y'W'wwr"];
const HOUR = twins('HH', 'I');
const MINUTES = twins('HH:mm', 'I:l');
const SECONDS = twins('HH:mm:ss', 'I:l:t');
const FRACTION: Twins = ['.SSS', '.f', '.f'];
const MILLIS: Twins = ['.SSS', '.f', '.ff'];
const TIME = joined(SECONDS, FRACTION, 'RR');
const TIME_NO_MILLIS = joined(SECONDS, 'RR');
const BASIC_TIME = joined('HHmmss', FRACTION, 'RR');
const BASIC_TIME_NO_MILLIS = 'HHmmssRR';

const WITHOUT_STRICT_TWIN: Readonly<Record<string, Twins>> = {
  basic_date: twins('uuuuMMdd', 'UUMMi'),
  basic_date_time: joined('uuuuMMdd', T, BASIC_TIME),
  basic_date_time_no_millis: joined('uuuuMMdd', T, BASIC_TIME_NO_MILLIS),
  basic_ordinal_date: joined('uuuuDDD'),
  basic_ordinal_date_time: joined('yyyyDDD', T, BASIC_TIME),
  basic_ordinal_date_time_no_millis: joined('uuuuDDD', T, BASIC_TIME_NO_MILLIS),
  basic_time: BASIC_TIME,
  basic_time_no_millis: joined(BASIC_TIME_NO_MILLIS),
  basic_t_time: joined(T, BASIC_TIME),
  basic_t_time_no_millis: joined(T, BASIC_TIME_NO_MILLIS),
};

const WITH_STRICT_TWIN: Readonly<Record<string, Twins>> = {
  basic_week_date: BASIC_WEEK_DATE,
  basic_week_date_time: joined(BASIC_WEEK_DATE, T, BASIC_TIME),
  basic_week_date_time_no_millis: joined(BASIC_WEEK_DATE, T, BASIC_TIME_NO_MILLIS),
  date: DATE,
  date_hour: joined(DATE, T, HOUR),
  date_hour_minute: joined(DATE, T, MINUTES),
  date_hour_minute_second: joined(DATE, T, SECONDS),
  date_hour_minute_second_fraction: joined(PARTIAL_DATE, T, SECONDS, FRACTION),
  date_hour_minute_second_millis: joined(PARTIAL_DATE, T, SECONDS, MILLIS),
  date_time_no_millis: joined(PARTIAL_DATE, T, ['HH:mm:ssR', 'HH:mm:ssRRR', 'I:l[:t][RR]']),
  hour: HOUR,
  hour_minute: MINUTES,
  hour_minute_second: SECONDS,
  hour_minute_second_fraction: joined(SECONDS, FRACTION),
  hour_minute_second_millis: joined(SECONDS, MILLIS),
  ordinal_date: ORDINAL_DATE,
  ordinal_date_time: joined(ORDINAL_DATE, T, ['HH:mm:ss.fffRR', 'HH:mm[:ss.f]RR', 'I:l[:t.f]RR']),
  ordinal_date_time_no_millis: joined(ORDINAL_DATE, T, TIME_NO_MILLIS),
  time: TIME,
  time_no_millis: TIME_NO_MILLIS,
  t_time: joined(T, TIME),
  t_time_no_millis: joined(T, TIME_NO_MILLIS),
  week_date: WEEK_DATE,
  week_date_time: joined(WEEK_DATE, T, TIME),
  week_date_time_no_millis: joined(WEEK_DATE, T, TIME_NO_MILLIS),
  weekyear_week: twins("YYYY-'W'ww", "Y-'W'o"),
  weekyear_week_day: ["YYYY-'W'ww-e", "YYYY-'W'ww-r", "Y-'W'o-r"],
  year_month: twins('uuuu-MM', 'u-M'),
  year_month_day: ['uuuu-MM-dd', 'uuuu[-MM[-dd]]', 'u-M-d'],
};

/** These replace what the tables above give for the same name. */
const OTHERS: Readonly<Record<string, Patterns>> = {
  date_optional_time: ["uuuu-MM-dd'T'HH:mm:ss.SSSR", "U[-b[-i]]['T'[I[:l[:t][.f][,f][VV][X]]]]"],
  date_time: ["uuuu-MM-dd'T'HH:mm:ss.SSSR", "U[-b[-i]]'T'I:l[:t.f]R"],
  strict_date_time: ["uuuu-MM-dd'T'HH:mm:ss.fffR", "uuuu[-MM[-dd]]'T'HH:mm:ss[.f]RRR"],
  strict_basic_week_date_time_no_millis: ["YYYY'W'wwe'T'HHmmssRR", "UUU'W'wwr'T'HHmmssRR"],
  weekyear: ['Y'],
  strict_weekyear: ['YYYY'],
  year: ['u'],
  strict_year: ['uuuu'],
};

export const NAMED_PATTERNS: ReadonlyMap<string, Patterns> = new Map<string, Patterns>([
  ...Object.entries({ ...WITHOUT_STRICT_TWIN, ...WITH_STRICT_TWIN }).map(
    ([name, [printed, , lenient]]) => [name, [printed, lenient]] as const,
  ),
  ...Object.entries(WITH_STRICT_TWIN).map(
    ([name, [printed, strict]]) => [`strict_${name}`, [printed, strict]] as const,
  ),
  ...Object.entries(OTHERS),
]);
