import { isIP } from 'node:net';

/** One way in which people write the values of a type. */
export interface Reading {
  readonly type: 'long' | 'double' | 'boolean' | 'date' | 'ip';
  /** The value as JSON, or undefined if the text is not written this way. */
  readonly read: (text: string) => string | undefined;
}

/** What stands for a missing value in a column that is not text. */
export const NULL_WORD = /^(null|none|nan|n\/?a|#n\/a|\\N|-)$/i;

const PLAIN_WHOLE = /^(0|-?[1-9]\d{0,14})$/;
const PLAIN_DECIMAL = /^-?(0|[1-9]\d{0,14})\.\d+$/;
/** On a day that every month has. */
const PLAIN_DATE = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,9})?Z$/;

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH_NAME = `(?:${MONTHS.join('|')})[a-z]*`;
const TIME = String.raw`(?:(?:T|,? +)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)? ?(?<half>[ap]m)? ?(?<zone>Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?)?`;

/** `group` may stand between the thousands. A leading zero marks a code, such as a postal one, and not a number. */
function number(point: string | undefined, group: string): Reading {
  const fraction = point === undefined ? '' : String.raw`(?:[${point}](\d+))?([eE][-+]?\d+)?`;
  const pattern = new RegExp(
    String.raw`^(?:([-−])|\+)?(0|[1-9]\d*|[1-9]\d{0,2}(?:[${group}]\d{3})+|(?=[.,]\d))${fraction}$`,
  );
  return {
    type: point === undefined ? 'long' : 'double',
    read(text) {
      if (PLAIN_WHOLE.test(text) || (point === '.' && PLAIN_DECIMAL.test(text))) return text;
      const [, sign, grouped, decimals, exponent = ''] = pattern.exec(narrowed(text)) ?? [];
      if (grouped === undefined) return undefined;
      const whole = (sign ? '-' : '') + (grouped.replace(/\D/g, '') || '0');
      // A whole number that no long holds is an id, whose digits a double would lose.
      if (decimals === undefined && exponent === '')
        return BigInt.asIntN(64, BigInt(whole)) === BigInt(whole) ? whole : undefined;
      const json = `${whole}.${decimals ?? 0}${exponent}`;
      return Number.isFinite(Number(json)) ? json : undefined;
    },
  };
}

function date(day: string): Reading {
  const pattern = new RegExp(`^${day}${TIME}$`, 'i');
  return {
    type: 'date',
    read(text) {
      const parts = pattern.exec(narrowed(text))?.groups;
      return parts && isoDate(parts);
    },
  };
}

const YEAR_FIRST = date(String.raw`(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)`);

/** East Asian keyboards type digits and signs in full width. NFKC would also make 102 of 10². */
function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
}

function isoDate(parts: Readonly<Record<string, string | undefined>>): string | undefined {
  const { year, month = '', day, hour = '0', minute = '00', second = '00', fraction, half, zone = 'Z' } = parts;
  const monthNumber = Number(month) || MONTHS.indexOf(month.slice(0, 3).toLowerCase()) + 1;
  const hours = half === undefined ? Number(hour) : (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0);
  const lastDay = new Date(Date.UTC(Number(year), monthNumber, 0)).getUTCDate();
  const isDay = monthNumber >= 1 && monthNumber <= 12 && Number(day) >= 1 && Number(day) <= lastDay;
  if (!isDay || Number(hour) > 23 || Number(minute) > 59 || Number(second) > 59) return undefined;
  const [mm, dd, hh] = [monthNumber, day, hours].map((part) => String(part).padStart(2, '0'));
  return `"${year}-${mm}-${dd}T${hh}:${minute}:${second}${fraction ? `.${fraction}` : ''}${/\d/.test(zone) ? zone : 'Z'}"`;
}

const SPACES = String.raw` \u00a0\u202f'’`;
const WITH_POINT = [number(undefined, `,${SPACES}`), number('.', `,${SPACES}`)];
const WITH_COMMA = [number(undefined, `.${SPACES}`), number(',', `.${SPACES}`)];
const OTHERS: readonly Reading[] = [
  { type: 'boolean', read: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() : undefined) },
  { type: 'date', read: (text) => (PLAIN_DATE.test(text) ? `"${text}"` : YEAR_FIRST.read(text)) },
  date(String.raw`(?<day>\d\d?)[-/.](?<month>\d\d?)[-/.](?<year>\d{4})`),
  date(String.raw`(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4})`),
  date(String.raw`(?<day>\d\d?)[- ](?<month>${MONTH_NAME})[- ](?<year>\d{4})`),
  // With the @, this is how Kibana exports a timestamp.
  date(String.raw`(?<month>${MONTH_NAME}) (?<day>\d\d?), (?<year>\d{4})(?: @)?`),
  { type: 'ip', read: (text) => (isIP(text) && !text.includes('%') ? `"${text}"` : undefined) },
];

/** In the order of preference. */
export const READINGS: readonly Reading[] = [...WITH_POINT, ...WITH_COMMA, ...OTHERS];

/** Only where semicolons part the cells may `1.234` be meant as a thousand. */
export function readingsOf(text: string, delimiter: string, candidates: readonly Reading[]): readonly Reading[] {
  const isPlainDecimal = delimiter !== ';' && /^-?\d+\.\d+$/.test(narrowed(text));
  return isPlainDecimal ? candidates.filter((reading) => !WITH_COMMA.includes(reading)) : candidates;
}

export function isNumberType(type: string): boolean {
  return /^(byte|short|integer|long|unsigned_long|double|(half_|scaled_)?float)$/.test(type);
}
