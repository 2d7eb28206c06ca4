import { ValueFailure } from '../../../common/index.ts';
import { unparsableDate } from '../dates.ts';
import type { ParseDefaults } from '../iso.ts';
import { UTC, zoneOf } from '../zone.ts';
import { layoutOf, type Layout } from './layout.ts';
import { javaLetters } from './letters.ts';
import { weekRuleIn } from './locale.ts';
import { namedLayout } from './named-formats.ts';
import { weeksBy } from './pattern-fields.ts';
import { compilePattern, invalidPattern } from './pattern.ts';

export interface DateFormatOptions {
  /** The default is Java's root locale, which has no long names. */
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

const NO_PATTERN = 'No date pattern provided';

function patternLayout(pattern: string, locale: string | undefined): Layout {
  const weeks = weeksBy(() => weekRuleIn(locale));
  try {
    return layoutOf(weeks, compilePattern(pattern, javaLetters(locale, weeks)));
  } catch (failure) {
    throw failure instanceof ValueFailure
      ? invalidPattern(`Invalid format: [${pattern}]: ${failure.message}`)
      : failure;
  }
}

/** Named formats and Java patterns, joined by `||`; the first one prints. Throws a ValueFailure for a bad one. */
export function dateFormat(format: string, options: DateFormatOptions = {}): DateFormat {
  if (!format) throw invalidPattern(NO_PATTERN);
  // A leading 8 once chose Java's syntax over Joda's.
  const parts = format.replace(/^8/, '').split('||');
  const pattern = parts.length > 1 ? parts.join('||') : parts[0].trim();
  const zone = options.zone === undefined ? UTC : zoneOf(options.zone);
  const layouts = parts.map((part) => {
    if (!part) throw invalidPattern(`Cannot have empty element in multi date format pattern: ${pattern}`);
    const name = part.trim();
    if (!name) throw invalidPattern(NO_PATTERN);
    return namedLayout(name) ?? patternLayout(name, options.locale);
  });
  const inZone = { zone };
  return {
    pattern,
    parse(text, defaults) {
      for (const layout of text ? layouts : []) {
        const nanos = layout.parse(text, defaults ? { zone, ...defaults } : inZone);
        if (nanos !== undefined) return nanos;
      }
      throw unparsableDate(text, pattern);
    },
    print: (nanos) => layouts[0].print(nanos, zone),
  };
}
