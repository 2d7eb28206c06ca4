import { unsupported } from '../../../common/index.ts';
import { parseIso, trailingZone, type IsoTime } from '../iso.ts';
import { momentOfNanos } from '../moment.ts';
import { offsetId } from '../zone.ts';
import { NO_MATCH, type Element } from './element.ts';
import { epochLayout } from './epoch.ts';
import { layoutOf, type Layout } from './layout.ts';
import { javaLetters } from './letters.ts';
import { NAMED_PATTERNS } from './named-patterns.ts';
import { fraction, number } from './numbers.ts';
import * as F from './pattern-fields.ts';
import { compilePattern, type Letters } from './pattern.ts';

const ISO_WEEKS = F.weeksBy(() => ({ firstDay: 1, minimalDays: 4 }));

function zoneAtEnd(shape: RegExp, print: Element['print']): Element {
  return {
    print,
    parse(text, at, parsed) {
      const rest = text.slice(at);
      parsed.zone = shape.test(rest) ? trailingZone(rest) : undefined;
      return parsed.zone ? text.length : NO_MATCH;
    },
  };
}

const printZoneId: Element['print'] = ({ zone }) => zone.id;
const printOffset: Element['print'] = ({ offset }) => offsetId(offset);

/** What `named-patterns.ts` adds to Java's letters. */
const OWN_LETTERS: Readonly<Partial<Record<string, Element>>> = {
  U: number(F.YEAR, 1, 9, 'minus'),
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
  R: zoneAtEnd(/^(Z|[+-]\d\d(:?\d\d)?)$/, printOffset),
  RR: zoneAtEnd(/^(?![+-].*Z)./, printZoneId),
  RRR: zoneAtEnd(/./, printOffset),
};

const JAVA_LETTERS = javaLetters(undefined, ISO_WEEKS);
const LETTERS: Letters = (letter, count) => OWN_LETTERS[letter.repeat(count)] ?? JAVA_LETTERS(letter, count);

function layoutOfPatterns(printed: string, parsed = printed): Layout {
  return layoutOf(ISO_WEEKS, compilePattern(printed, LETTERS), compilePattern(parsed, LETTERS));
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

function isoLayout(time: IsoTime, digits: string): Layout {
  const layout = layoutOfPatterns(`uuuu-MM-dd'T'HH:mm:ss.${digits}RRR`);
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
      return isoLayout('any', 'SSS');
    case 'strict_date_optional_time_nanos':
      return isoLayout('seconds', 'fff');
  }
  const patterns = NAMED_PATTERNS.get(name);
  if (!patterns) return undefined;
  const layout = layoutOfPatterns(...patterns);
  return /^(strict_|basic_)?(hour|time|t_time)/.test(name) ? layout : forCommonYears(name, layout);
}
