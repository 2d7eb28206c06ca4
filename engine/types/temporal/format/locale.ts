import { unsupported } from '../../../common/index.ts';
import { MONTH_NAMES } from '../calendar.ts';
import { MILLIS_PER_DAY } from '../moment.ts';
import type { WeekRule } from './pattern-fields.ts';

export type NameKind = 'era' | 'quarter' | 'month' | 'weekday' | 'half day';
export type NameWidth = 'short' | 'long' | 'narrow';
type NameTable = Readonly<Record<NameKind, Readonly<Record<NameWidth, readonly string[]>>>>;

function abbreviated(long: readonly string[]): NameTable[NameKind] {
  return { long, short: long.map((name) => name.slice(0, 3)), narrow: long.map((name) => name[0]) };
}

function inAllWidths(names: readonly string[]): NameTable[NameKind] {
  return { long: names, short: names, narrow: names };
}

const NUMERALS = ['1', '2', '3', '4'];
const QUARTERS = NUMERALS.map((numeral) => `Q${numeral}`);

const ENGLISH: NameTable = {
  era: { short: ['BC', 'AD'], long: ['Before Christ', 'Anno Domini'], narrow: ['B', 'A'] },
  quarter: { short: QUARTERS, long: ['1st', '2nd', '3rd', '4th'].map((nth) => `${nth} quarter`), narrow: NUMERALS },
  month: abbreviated(MONTH_NAMES),
  weekday: abbreviated('Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ')),
  'half day': inAllWidths(['AM', 'PM']),
};

/** Without a locale there are no long names: "March" is not a month. */
const ROOT: NameTable = {
  ...ENGLISH,
  era: inAllWidths(['BCE', 'CE']),
  quarter: { ...ENGLISH.quarter, long: QUARTERS },
  month: { ...inAllWidths(ENGLISH.month.short), narrow: MONTH_NAMES.map((_, index) => `${index + 1}`) },
  weekday: { ...ENGLISH.weekday, long: ENGLISH.weekday.short },
};

// The locales in which Java and Node, whose copies of the CLDR differ in age, agree on months and weekdays.
const ALL_AGREED = `af ar ca cs de de-at de-ch de-de en-gb es es-es et fr fr-be fr-ca fr-ch fr-fr he hr hu id
  it it-it ja ja-jp ko ko-kr lv pl pl-pl pt pt-br pt-pt ro ru ru-ru sk sl sr sv sv-se tr
  tr-tr zh zh-cn zh-tw`.split(/\s+/);
const LONG_AGREED = 'bg da en-au en-ca en-ie en-in en-nz es-mx es-ar lt nb nl nl-be nl-nl no th uk vi'.split(' ');
const AGREED: Readonly<Record<NameWidth, readonly string[]>> = {
  long: [...ALL_AGREED, ...LONG_AGREED],
  short: ALL_AGREED,
  narrow: [],
};

/** The CLDR has moved the first day of the week in these countries. */
const DISPUTED_WEEKS = ['ae', 'au', 'cn', 'is'];

const A_MONDAY = 4;

function namesFromIntl(tag: string, kind: 'month' | 'weekday', width: NameWidth, standalone: boolean): string[] {
  const context = standalone ? {} : ({ day: 'numeric', month: 'long' } as const);
  const format = new Intl.DateTimeFormat(tag, { ...context, [kind]: width, calendar: 'gregory', timeZone: 'UTC' });
  return ENGLISH[kind].long.map((_, index) => {
    const date = kind === 'month' ? Date.UTC(2001, index) : (A_MONDAY + index) * MILLIS_PER_DAY;
    const part = format.formatToParts(date).find(({ type }) => type === kind)?.value;
    // East Asian months are a number and a sign, which Intl gives as two parts.
    if (part !== undefined && !/^\d+$/.test(part)) return part;
    return new Intl.DateTimeFormat(tag, { [kind]: width, timeZone: 'UTC' }).format(date);
  });
}

/** A mapping writes `en_US`, and may call the root locale `ROOT`. */
function languageTag(locale = ''): string {
  return /^(root|und)$/i.test(locale) ? '' : locale.replaceAll('_', '-').toLowerCase();
}

export function isRoot(locale: string | undefined): boolean {
  return languageTag(locale) === '';
}

export function isEnglishOrRoot(locale: string | undefined): boolean {
  return /^(en(-|$)|$)/.test(languageTag(locale));
}

export function namesIn(
  locale: string | undefined,
  kind: NameKind,
  width: NameWidth,
  standalone = false,
): readonly string[] {
  const tag = languageTag(locale);
  if (tag === '') return ROOT[kind][width];
  if (tag === 'en' || tag === 'en-us') return ENGLISH[kind][width];
  if ((kind === 'month' || kind === 'weekday') && AGREED[width].includes(tag)) {
    return namesFromIntl(tag, kind, width, standalone);
  }
  throw unsupported(`the ${width} name of a ${kind} in locale [${locale}]`);
}

type WithWeekInfo = Intl.Locale & { weekInfo?: Partial<WeekRule>; getWeekInfo?: () => Partial<WeekRule> };

/** Java takes the rule from the country alone: `de` counts weeks as the United States do, `de-DE` as ISO does. */
export function weekRuleIn(locale: string | undefined): WeekRule {
  const match = /^(?:[a-z]*(?:-[a-z]{4})?(?:-([a-z]{2}))?)$/.exec(languageTag(locale));
  if (match && (!match[1] || match[1] === 'us')) return { firstDay: 7, minimalDays: 1 };
  const known = match && !DISPUTED_WEEKS.includes(match[1]);
  const country = known ? (new Intl.Locale(`und-${match[1]}`) as WithWeekInfo) : undefined;
  const { firstDay, minimalDays } = country?.getWeekInfo?.() ?? country?.weekInfo ?? {};
  if (firstDay && minimalDays) return { firstDay, minimalDays };
  throw unsupported(`counting weeks in locale [${locale}]`);
}
