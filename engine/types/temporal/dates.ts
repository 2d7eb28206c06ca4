import { JavaException, ValueFailure } from '../../common/index.ts';
import { compareNatively, type Conventions, type TypeModule } from '../type-module.ts';
import { parseIso, printInstant, printIso, type IsoTime } from './iso.ts';
import { momentOfMillis, momentOfNanos, NANOS_PER_MILLI, toDatetime } from './moment.ts';
import { toLocal, zoneIn } from './zone.ts';

export const MAX_DATE_NANOS = 2n ** 63n - 1n;

/** Epoch nanoseconds as a `date_nanos`. Throws a ValueFailure. */
export function toDateNanos(nanos: bigint): bigint {
  if (nanos >= 0n && nanos <= MAX_DATE_NANOS) return nanos;
  const where = nanos < 0n ? 'before the epoch in 1970' : 'after 2262-04-11T23:47:16.854775807';
  throw new ValueFailure(
    JavaException.illegalArgument,
    `date[${printInstant(nanos)}] is ${where} and cannot be stored in nanosecond resolution`,
  );
}

export function unparsableDate(text: string, format: string): ValueFailure {
  const message = text ? `failed to parse date field [${text}] with format [${format}]` : 'cannot parse empty datetime';
  return new ValueFailure(JavaException.illegalArgument, message);
}

function parseOrFail(text: string, time: IsoTime, format: string, conventions?: Conventions): bigint {
  const nanos = parseIso(text, time, { zone: zoneIn(conventions) });
  if (nanos === undefined) throw unparsableDate(text, format);
  return nanos;
}

function printDateNanos(nanos: bigint, conventions?: Conventions): string {
  const zone = zoneIn(conventions);
  return printIso(momentOfNanos(toLocal(nanos, zone)), zone.offsetAt(nanos));
}

function printDatetime(millis: bigint, conventions?: Conventions): string {
  return conventions?.timeZone === undefined
    ? printIso(momentOfMillis(millis))
    : printDateNanos(millis * NANOS_PER_MILLI, conventions);
}

export const datetimeModule: TypeModule<bigint> = {
  storage: 'int64',
  parse: (text, conventions) => toDatetime(parseOrFail(text, 'any', 'strict_date_optional_time', conventions)),
  print: printDatetime,
  toCell: printDatetime,
  compare: compareNatively,
};

export const dateNanosModule: TypeModule<bigint> = {
  storage: 'int64',
  parse: (text, conventions) =>
    toDateNanos(parseOrFail(text, 'seconds', 'strict_date_optional_time_nanos', conventions)),
  print: printDateNanos,
  toCell: printDateNanos,
  compare: compareNatively,
};
