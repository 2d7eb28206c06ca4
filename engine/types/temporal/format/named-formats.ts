import { unsupported } from '../../../common/index.ts';
import { parseIso, type IsoTime } from '../iso.ts';
import { momentOfNanos } from '../moment.ts';
import { findZone } from '../zone.ts';
import { NO_MATCH, type Element } from './element.ts';
import { epochLayout } from './epoch.ts';
import { layoutOf, type Layout } from './layout.ts';
import { javaLetters } from './letters.ts';
import { NAMED_PATTERNS, type Patterns } from './named-patterns.ts';
import { fraction, number } from './numbers.ts';
import { offset, ZONE_ID } from './offsets.ts';
import { OVERFLOWS } from './overflows.ts';
import * as F from './pattern-fields.ts';
import { compilePattern, type Letters } from './pattern.ts';

const ISO_WEEKS = F.weeksBy(() => ({ firstDay: 1, minimalDays: 4 }));

const WITH_COLON = offset('minutes', ':', 'Z');
const WITHOUT_COLON = offset('hours', '', 'Z');

/** Prints as the first, and reads as the first one that takes all the rest of the text. */
function lastOf(...choices: Element[]): Element {
  return {
    print: (date) => choices[0].print(date),
    parse(text, at, parsed) {
      const choice = choices.find((element) => element.parse(text, at, { fields: new Map() }, 0) === text.length);
      return choice?.parse(text, at, parsed, 0) ?? NO_MATCH;
    },
  };
}

/** What `named-patterns.ts` adds to Java's letters. */
const OWN_LETTERS: Readonly<Partial<Record<string, Element>>> = {
  U: number(F.YEAR, 1, 9, 'minus'),
  UU: number(F.YEAR, 4, 4, 'minus'),
  UUU: number(ISO_WEEKS.year, 4, 10, 'minus'),
  b: number(F.MONTH, 1, 2),
  i: number(F.DAY, 1, 2),
  j: number(F.DAY_OF_YEAR, 1, 3),
  I: number(F.HOUR, 1, 2),
  l: number(F.MINUTE, 1, 2),
  t: number(F.SECOND, 1, 2),
  o: number(ISO_WEEKS.ofYear, 1, 19, 'minus'),
  r: number(ISO_WEEKS.day, 1, 19, 'minus'),
  f: fraction(1, 9),
  ff: fraction(1, 3),
  fff: fraction(3, 9),
  R: lastOf(WITH_COLON, WITHOUT_COLON),
  RR: lastOf(ZONE_ID, WITHOUT_COLON),
  RRR: {
    ...ZONE_ID,
    parse(text, at, parsed) {
      const id = text.slice(at);
      parsed.zone = /^[+-]\d$/.test(id) ? undefined : findZone(id);
      return parsed.zone ? text.length : NO_MATCH;
    },
  },
};

const JAVA_LETTERS = javaLetters(undefined, ISO_WEEKS);
const LETTERS: Letters = (letter, count) => OWN_LETTERS[letter.repeat(count)] ?? JAVA_LETTERS(letter, count);

function layoutOfPatterns(name: string, [printed, parsed = printed]: Patterns): Layout {
  const overflow = OVERFLOWS.get(name);
  const parser = compilePattern(parsed, LETTERS);
  const parse: Element['parse'] = (text, at, read) => {
    const end = parser.parse(text, at, read, 0);
    if (end !== NO_MATCH) overflow?.(read.fields);
    return end;
  };
  return layoutOf(
    { ...ISO_WEEKS, isStrict: name.includes('week_date') },
    { ...compilePattern(printed, LETTERS), parse },
  );
}

/** Each format has its own way with the sign of a year, or with a fifth digit. */
function forCommonYears(name: string, layout: Layout): Layout {
  const lacking = (): Error => unsupported(`a year before 1 or after 9999 in date format [${name}]`);
  return {
    parse(text, defaults) {
      const nanos = layout.parse(text, defaults);
      if (nanos !== undefined && /^[+-]/.test(text)) throw lacking();
      return nanos;
    },
    print(nanos, zone) {
      const year = F.YEAR.of(momentOfNanos(nanos));
      if (year < 1 || year > 9999) throw lacking();
      return layout.print(nanos, zone);
    },
  };
}

/** Heeds a request's time zone only for the upper end of a range. */
function startingInUtc(layout: Layout): Layout {
  return { ...layout, parse: (text, defaults) => layout.parse(text, defaults.roundUp ? defaults : {}) };
}

function isoLayout(name: string, time: IsoTime, digits: string): Layout {
  const layout = layoutOfPatterns(name, [`uuuu-MM-dd'T'HH:mm:ss.${digits}R`]);
  return { ...layout, parse: (text, defaults) => parseIso(text, time, defaults) };
}

export function namedLayout(name: string): Layout | undefined {
  switch (name) {
    case 'epoch_millis':
      return epochLayout(6);
    case 'epoch_second':
      return epochLayout(9);
    case 'iso8601':
    case 'strict_date_optional_time':
      return isoLayout(name, 'any', 'SSS');
    case 'strict_date_optional_time_nanos':
      return isoLayout(name, 'seconds', 'fff');
  }
  const patterns = NAMED_PATTERNS.get(name);
  if (!patterns) return undefined;
  const layout = layoutOfPatterns(name, patterns);
  if (name === 'basic_date') return forCommonYears(name, startingInUtc(layout));
  return /^(strict_|basic_)?(hour|time|t_time)/.test(name) ? layout : forCommonYears(name, layout);
}
