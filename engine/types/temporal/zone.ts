import { createRequire } from 'node:module';
import type * as Joda from '@js-joda/core';
import { JavaException, ValueFailure } from '../../common/index.ts';
import type { Conventions } from '../type-module.ts';
import { floorDivide, NANOS_PER_SECOND } from './moment.ts';

/** Offsets are seconds east of Greenwich. */
export interface Zone {
  readonly id: string;
  offsetAt(epochNanos: bigint): number;
  /** The offset to read a wall clock by. In a gap it is the one before; in an overlap the preferred or the earlier. */
  offsetForLocal(localNanos: bigint, preferred?: number): number;
}

export const MAX_OFFSET = 18 * 3600;

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** `Z`, `+01:00` or `+01:00:30`. */
export function offsetId(offset: number): string {
  if (offset === 0) return 'Z';
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...(size % 60 ? [size % 60] : [])];
  return (offset < 0 ? '-' : '+') + parts.map(twoDigits).join(':');
}

export function fixedZone(offset: number, id = offsetId(offset)): Zone {
  return { id, offsetAt: () => offset, offsetForLocal: () => offset };
}

export const UTC = fixedZone(0);

let database: { joda: typeof Joda; ids: ReadonlySet<string> } | undefined;

function zoneDatabase(): NonNullable<typeof database> {
  if (!database) {
    const load = createRequire(import.meta.url);
    const joda = load('@js-joda/core') as typeof Joda;
    load('@js-joda/timezone');
    database = { joda, ids: new Set(joda.ZoneId.getAvailableZoneIds()) };
  }
  return database;
}

export function regionIds(): ReadonlySet<string> {
  return zoneDatabase().ids;
}

const SECONDS_PER_DAY = 86_400;
const SECONDS_PER_400_YEARS = 146_097 * SECONDS_PER_DAY;
/** The database lists transitions up to 2499. Later years repeat those of 400 years before. */
const YEAR_2090 = 3_786_912_000;

function regionZone(id: string): Zone {
  const { joda } = zoneDatabase();
  const rules = joda.ZoneId.of(id).rules();
  const offsetAtSecond = (second: number): number => {
    const listed = second > YEAR_2090 ? YEAR_2090 + ((second - YEAR_2090) % SECONDS_PER_400_YEARS) : second;
    return rules.offset(joda.Instant.ofEpochSecond(Math.max(listed, -SECONDS_PER_400_YEARS))).totalSeconds();
  };
  const secondOf = (nanos: bigint): number => Number(floorDivide(nanos, NANOS_PER_SECOND));
  return {
    id,
    offsetAt: (nanos) => offsetAtSecond(secondOf(nanos)),
    offsetForLocal(localNanos, preferred) {
      const local = secondOf(localNanos);
      const before = offsetAtSecond(local - SECONDS_PER_DAY);
      const candidates = [preferred ?? before, before, offsetAtSecond(local + SECONDS_PER_DAY)];
      return candidates.find((offset) => offsetAtSecond(local - offset) === offset) ?? before;
    },
  };
}

const OFFSET_ID = /^(UTC|GMT|UT|)([+-])(?:(\d)|(\d\d)(?:(:?)(\d\d)(?:\5(\d\d))?)?)$/;
const regions = new Map<string, Zone>();

/** The zone of a Java zone id such as `Z`, `+01:00`, `UTC+1` or `Europe/Paris`. */
export function findZone(id: string): Zone | undefined {
  if (id === 'Z') return UTC;
  if (id === 'UTC' || id === 'GMT' || id === 'UT') return fixedZone(0, id);
  const match = OFFSET_ID.exec(id);
  if (match) {
    const [, prefix, sign, shortHours, hours = shortHours, , minutes = '0', seconds = '0'] = match;
    const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
    if (size > MAX_OFFSET || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
    const offset = sign === '-' ? 0 - size : size;
    return fixedZone(offset, prefix && offset === 0 ? prefix : prefix + offsetId(offset));
  }
  if (!regions.has(id) && /^[A-Z]./.test(id) && regionIds().has(id)) regions.set(id, regionZone(id));
  return regions.get(id);
}

/** Like `findZone`, but throws a ValueFailure. */
export function zoneOf(id: string): Zone {
  const zone = findZone(id);
  if (zone) return zone;
  if (/^[A-Za-z][\w~/.+-]+$/.test(id)) {
    throw new ValueFailure('java.time.zone.ZoneRulesException', `Unknown time-zone ID: ${id}`);
  }
  const kind = id.length <= 1 || /^[+-]/.test(id) ? 'ZoneOffset' : 'region-based ZoneId';
  throw new ValueFailure(JavaException.dateTime, `Invalid ID for ${kind}, invalid format: ${id}`);
}

let lastZone = { id: 'Z', zone: UTC };

/** A query's time zone. Throws a ValueFailure. */
export function zoneIn({ timeZone: id = 'Z' }: Conventions = {}): Zone {
  if (id !== lastZone.id) lastZone = { id, zone: /^(UTC?|GMT)$/.test(id) ? UTC : zoneOf(id) };
  return lastZone.zone;
}

export function toLocal(epochNanos: bigint, zone: Zone): bigint {
  return zone === UTC ? epochNanos : epochNanos + BigInt(zone.offsetAt(epochNanos)) * NANOS_PER_SECOND;
}

export function fromLocal(localNanos: bigint, zone: Zone, preferredOffset?: number): bigint {
  if (zone === UTC) return localNanos;
  return localNanos - BigInt(zone.offsetForLocal(localNanos, preferredOffset)) * NANOS_PER_SECOND;
}
