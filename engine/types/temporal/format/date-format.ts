import { unsupported } from '../../../common/index.ts';
import { unparsableDate } from '../dates.ts';
import { parseIso, printIso, type ParseDefaults } from '../iso.ts';
import { momentOfNanos, NANOS_PER_MILLI, toDatetime } from '../moment.ts';
import { UTC, zoneOf } from '../zone.ts';

export interface DateFormatOptions {
  readonly locale?: string;
  /** A Java zone id. Dates are printed in it, and a text that names no zone is read in it. */
  readonly zone?: string;
}

/** Dates are epoch nanoseconds, of any size: `toDatetime` and `toDateNanos` make values of them. */
export interface DateFormat {
  readonly pattern: string;
  /** Throws a ValueFailure. */
  parse(text: string, defaults?: ParseDefaults): bigint;
  print(nanos: bigint): string;
}

export const DEFAULT_DATE_FORMAT = 'strict_date_optional_time||epoch_millis';

/** Named formats and Java patterns, joined by `||`. Throws a ValueFailure for a bad pattern, locale or zone. */
export function dateFormat(pattern: string, options: DateFormatOptions = {}): DateFormat {
  const zone = options.zone === undefined ? UTC : zoneOf(options.zone);
  const parsers = pattern.split('||').map((name) => (text: string, defaults: ParseDefaults) => {
    if (name === 'epoch_millis') return /^-?\d+$/.test(text) ? BigInt(text) * NANOS_PER_MILLI : undefined;
    if (name === 'strict_date_optional_time') return parseIso(text, 'any', defaults);
    if (name === 'strict_date_optional_time_nanos') return parseIso(text, 'seconds', defaults);
    throw unsupported(`date format [${name}]`);
  });
  return {
    pattern,
    parse(text, defaults) {
      for (const parse of parsers) {
        const nanos = parse(text, { zone, ...defaults });
        if (nanos !== undefined) return nanos;
      }
      throw unparsableDate(text, pattern);
    },
    print(nanos) {
      if (pattern !== DEFAULT_DATE_FORMAT || zone !== UTC) throw unsupported(`date format [${pattern}]`);
      return printIso(momentOfNanos(toDatetime(nanos) * NANOS_PER_MILLI));
    },
  };
}
