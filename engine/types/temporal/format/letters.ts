import { unsupported } from '../../../common/index.ts';
import { named, type Element } from './element.ts';
import { isEnglishOrRoot, namesIn, type NameKind, type NameWidth } from './locale.ts';
import { ANY_WIDTH, fraction, number, shortYear, type Sign } from './numbers.ts';
import { offset, offsetFromGmt, ZONE_ID, zoneName } from './offsets.ts';
import * as fields from './pattern-fields.ts';
import { invalidPattern, type Letters } from './pattern.ts';

/** Gives nothing where a letter is repeated too often. */
type Letter = (count: number, letter: string) => Element | undefined;

const NAME_WIDTHS: readonly NameWidth[] = ['short', 'short', 'short', 'long', 'narrow'];

function refuse(message: string): never {
  throw invalidPattern(message);
}

function anyWidth(field: fields.Field, count: number, sign: Sign): Element {
  if (count > ANY_WIDTH) refuse(`The minimum width must be from 1 to 19 inclusive but was ${count}`);
  return number(field, count, ANY_WIDTH, sign);
}

function year(field: fields.Field): Letter {
  return (count) => (count === 2 ? shortYear(field) : anyWidth(field, count, count < 4 ? 'minus' : 'wide'));
}

function small(field: fields.Field): Letter {
  return (count) => (count === 1 ? anyWidth(field, 1, 'minus') : count === 2 ? number(field, 2) : undefined);
}

function upTo(field: fields.Field, most: number): Letter {
  return (count) => (count <= most ? number(field, count, most) : undefined);
}

function isoOffset(count: number, zero?: string): Element | undefined {
  if (count > 5) return undefined;
  const separator = count === 3 || count === 5 ? ':' : '';
  const detail = count === 1 ? 'hours' : count < 4 ? 'minutes' : 'seconds';
  return offset(detail, separator, zero ?? (count === 1 ? '+00' : `+00${separator}00`));
}

function lacking(feature: string): never {
  throw unsupported(feature);
}

const UNNAMED: Readonly<Record<string, Letter>> = {
  u: year(fields.YEAR),
  y: year(fields.YEAR_OF_ERA),
  d: small(fields.DAY),
  D: (count, letter) => (count === 1 ? small(fields.DAY_OF_YEAR) : upTo(fields.DAY_OF_YEAR, 3))(count, letter),
  g: (count) => anyWidth(fields.JULIAN_DAY, count, 'minus'),
  H: small(fields.HOUR),
  k: small(fields.CLOCK_HOUR),
  K: small(fields.HOUR_OF_HALF),
  h: small(fields.CLOCK_HOUR_OF_HALF),
  m: small(fields.MINUTE),
  s: small(fields.SECOND),
  S: (count) =>
    count <= 9 ? fraction(count, count) : refuse(`Minimum width must be from 0 to 9 inclusive but was ${count}`),
  A: (count) => anyWidth(fields.MILLI_OF_DAY, count, 'none'),
  n: (count) => anyWidth(fields.NANO, count, 'none'),
  N: (count) => anyWidth(fields.NANO_OF_DAY, count, 'none'),
  V: (count) => (count === 2 ? ZONE_ID : refuse('Pattern letter count must be 2: V')),
  X: (count) => isoOffset(count, 'Z'),
  x: (count) => isoOffset(count),
  // Java 19 changed what F means.
  F: (count) => (count === 1 ? lacking('date pattern letter [F]') : undefined),
  B: (count) =>
    [1, 4, 5].includes(count) ? lacking('date pattern letter [B]') : refuse('Wrong number of pattern letters: B'),
};

function localized(locale: string | undefined, weeks: fields.Weeks): Readonly<Record<string, Letter>> {
  const name =
    (field: fields.Field, kind: NameKind, numeric?: Letter): Letter =>
    (count, letter) => {
      if (numeric && count <= 2) return numeric(count, letter);
      const width = NAME_WIDTHS.at(count - 1);
      return width && named(field, field.least, () => namesIn(locale, kind, width, 'Lqc'.includes(letter)));
    };
  const gmt = (full: boolean): Element =>
    offsetFromGmt(full, () => isEnglishOrRoot(locale) || lacking(`an offset from GMT in locale [${locale}]`));
  const month = name(fields.MONTH, 'month', small(fields.MONTH));
  const quarter = name(fields.QUARTER, 'quarter', small(fields.QUARTER));
  return {
    G: name(fields.ERA, 'era'),
    M: month,
    L: month,
    Q: quarter,
    q: quarter,
    E: name(fields.WEEKDAY, 'weekday'),
    e: name(fields.WEEKDAY, 'weekday', (count) => number(weeks.day, count)),
    c: name(fields.WEEKDAY, 'weekday', (count) =>
      count === 1 ? number(weeks.day, 1) : refuse('Invalid pattern "cc"'),
    ),
    a: (count, letter) => (count === 1 ? name(fields.HALF_DAY, 'half day')(count, letter) : undefined),
    Y: year(weeks.year),
    w: upTo(weeks.ofYear, 2),
    W: upTo(weeks.ofMonth, 1),
    v: (count) => (count === 1 || count === 4 ? zoneName(locale) : refuse('Wrong number of pattern letters: v')),
    z: (count) => (count <= 4 ? zoneName(locale) : undefined),
    O: (count) => (count === 1 || count === 4 ? gmt(count === 4) : refuse('Pattern letter count must be 1 or 4: O')),
    Z: (count) => (count < 4 ? isoOffset(2) : count === 4 ? gmt(true) : isoOffset(count, 'Z')),
  };
}

/** The letters of Java's `DateTimeFormatter`. */
export function javaLetters(locale: string | undefined, weeks: fields.Weeks): Letters {
  const letters: Partial<Record<string, Letter>> = { ...UNNAMED, ...localized(locale, weeks) };
  return (letter, count) =>
    (letters[letter] ?? refuse(`Unknown pattern letter: ${letter}`))(count, letter) ??
    refuse(`Too many pattern letters: ${letter}`);
}
