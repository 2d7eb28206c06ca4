import { civilDateOf, existingEpochDay } from './calendar.ts';
import { momentOfNanos, nanosOfMoment, type Moment } from './moment.ts';
import { findZone, fromLocal, offsetId, twoDigits, UTC, type Zone } from './zone.ts';

/** How a text that leaves something out is read. */
export interface ParseDefaults {
  /** Missing parts of the time take their greatest value. */
  readonly roundUp?: boolean;
  /** For a text that names no zone. */
  readonly zone?: Zone;
}

/** Which part of ISO 8601 a format takes: `any` prefix of it, or a time only if it goes down to `seconds`. */
export type IsoTime = 'any' | 'seconds';

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** The number that two digits spell, or NaN. */
function digitPair(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NaN;
}

/** A zone id or an offset. A second offset may follow, and is ignored. */
function trailingZone(text: string): Zone | undefined {
  if (text === 'Z') return UTC;
  const offset = /^(Z|[+-]\d\d(?::\d\d(?::\d\d)?|\d\d(?:\d\d)?)?)(?:Z|(?<=:\d\d)[+-]\d\d(?:\d\d)?)?$/.exec(text);
  if (offset) return findZone(offset[1]);
  return /^[+-]/.test(text) ? undefined : findZone(text);
}

/** Epoch nanoseconds, or undefined for a text of another shape. Throws a ValueFailure for a day that does not exist. */
export function parseIso(text: string, time: IsoTime, defaults: ParseDefaults = {}): bigint | undefined {
  let at = text[0] === '-' ? 1 : 0;
  let year = (digitPair(text, at) * 100 + digitPair(text, at + 2)) * (at ? -1 : 1);
  at += 4;
  const part = (separator: string): number | undefined => {
    if (text.charCodeAt(at) !== separator.charCodeAt(0)) return undefined;
    at += 3;
    return digitPair(text, at - 2);
  };
  const month = part('-');
  const day = part('-') ?? 1;
  if (time === 'any' && at === text.length - 1 && text[at] === 'T') at++;
  const hour = part('T');
  const minute = hour === undefined ? undefined : part(':');
  const second = minute === undefined ? undefined : part(':');
  if (time === 'seconds' && hour !== undefined && second === undefined) return undefined;

  let nano = defaults.roundUp ? 999_999_999 : 0;
  if (second !== undefined && (text[at] === '.' || text[at] === ',')) {
    const start = ++at;
    for (nano = 0; at - start < 9 && isDigit(text.charCodeAt(at)); at++) {
      nano = nano * 10 + text.charCodeAt(at) - 48;
    }
    if (at === start) return undefined;
    for (let digits = at - start; digits < 9; digits++) nano *= 10;
  }
  const zone = at === text.length ? (defaults.zone ?? UTC) : hour !== undefined && trailingZone(text.slice(at));
  const last = defaults.roundUp ? 1 : 0;
  const h = hour ?? 23 * last;
  const m = minute ?? 59 * last;
  const s = second ?? 59 * last;
  const mo = month ?? 1;
  if (!zone || !(year <= 9999 && mo >= 1 && mo <= 12 && day >= 1 && day <= 31 && h < 24 && m < 60 && s < 60)) {
    return undefined;
  }
  // Elasticsearch drops a year that a time follows at once.
  if (month === undefined && hour !== undefined && !defaults.roundUp) year = 1970;
  const nanoOfDay = ((h * 60 + m) * 60 + s) * 1e9 + nano;
  return fromLocal(nanosOfMoment({ epochDay: existingEpochDay(year, mo, day), nanoOfDay }), zone);
}

function printIsoYear(year: number): string {
  if (year > 9999) return `+${year}`;
  return year >= 1000 ? `${year}` : (year < 0 ? '-' : '') + `${Math.abs(year)}`.padStart(4, '0');
}

function printToSeconds({ epochDay, nanoOfDay }: Moment): string {
  const { year, month, day } = civilDateOf(epochDay);
  const second = Math.floor(nanoOfDay / 1e9);
  const time = `${twoDigits((second / 3600) | 0)}:${twoDigits(((second / 60) | 0) % 60)}:${twoDigits(second % 60)}`;
  return `${printIsoYear(year)}-${twoDigits(month)}-${twoDigits(day)}T${time}`;
}

/** With three digits of the second's fraction, and as many more as are not zero. */
export function printIso(moment: Moment, offset = 0): string {
  const nano = moment.nanoOfDay % 1e9;
  const fraction = nano % 1e6 === 0 ? `${nano / 1e6}`.padStart(3, '0') : `${nano}`.padStart(9, '0').replace(/0+$/, '');
  return `${printToSeconds(moment)}.${fraction}${offsetId(offset)}`;
}

/** As Java's `Instant` prints itself in messages: the fraction in groups of three digits, or none. */
export function printInstant(nanos: bigint): string {
  const moment = momentOfNanos(nanos);
  const fraction = `${moment.nanoOfDay % 1e9}`.padStart(9, '0').replace(/(000)+$/, '');
  return `${printToSeconds(moment)}${fraction && '.'}${fraction}Z`;
}
