import { unsupported } from '../../../common/index.ts';
import { findZone, offsetId, regionIds, twoDigits } from '../zone.ts';
import { NO_MATCH, type Element, type Parsed } from './element.ts';
import { isRoot } from './locale.ts';

/** `hours`: minutes only where there are any. `seconds`: minutes always, and seconds where there are any. */
type OffsetDetail = 'hours' | 'minutes' | 'seconds';

function matchAt(pattern: RegExp, text: string, at: number): (string | undefined)[] | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Reads a sign, hours, minutes and seconds from the groups of a pattern. */
function readOffset(pattern: RegExp, text: string, at: number, parsed: Parsed): number {
  const match = matchAt(pattern, text, at);
  if (!match) return NO_MATCH;
  const [whole = '', sign, hours = 0, minutes = 0, seconds = 0] = match;
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  const value = sign === '-' ? 0 - size : size;
  if (Number(hours) > 23 || (parsed.offset ?? value) !== value) return NO_MATCH;
  parsed.offset = value;
  return at + whole.length;
}

/** `zero` stands for UTC. */
export function offset(detail: OffsetDetail, separator: '' | ':', zero: string): Element {
  const part = `(?:${separator}([0-5]\\d))`;
  const parts = { hours: `${part}?`, minutes: part, seconds: `${part}${part}?` }[detail];
  const pattern = new RegExp(`${zero.replace('+', '\\+')}|([+-])(\\d\\d)${parts}`, 'y');
  return {
    print(date) {
      const size = Math.abs(date.offset);
      const numbers = [Math.floor(size / 3600), Math.floor(size / 60) % 60, detail === 'seconds' ? size % 60 : 0];
      const count = numbers[2] ? 3 : numbers[1] || detail !== 'hours' ? 2 : 1;
      if (numbers.every((value) => value === 0)) return zero;
      return (date.offset < 0 ? '-' : '+') + numbers.slice(0, count).map(twoDigits).join(separator);
    },
    parse: (text, at, parsed) => readOffset(pattern, text, at, parsed),
  };
}

/** `GMT+1` or, in full, `GMT+01:00`. */
export function offsetFromGmt(full: boolean, checkLocale: () => void): Element {
  const pattern = full
    ? /GMT(?:([+-])(\d\d):(\d\d)(?::(\d\d))?|(?![+-]))/y
    : /GMT(?:([+-])(\d\d?)(?::(\d\d)(?::(\d\d))?)?|(?![+-]))/y;
  return {
    print(date) {
      checkLocale();
      const id = date.offset === 0 ? '' : offsetId(date.offset);
      return `GMT${full ? id : id.replace(/^(.)0/, '$1').replace(/^(.\d+):00$/, '$1')}`;
    },
    parse(text, at, parsed) {
      checkLocale();
      return readOffset(pattern, text, at, parsed);
    },
  };
}

const OFFSET_ZONE = /(?:UTC|GMT|UT)?[+-]\d\d:[0-5]\d(?::[0-5]\d)?|GMT0|UTC|GMT|UT/y;
const REGION = /[A-Za-z][\w/+-]*/y;

function zoneIdAt(text: string, at: number): string | undefined {
  let id = matchAt(OFFSET_ZONE, text, at)?.[0];
  if (id !== undefined) return id;
  id = matchAt(REGION, text, at)?.[0];
  while (id && id !== 'Z' && !regionIds().has(id)) id = id.slice(0, -1);
  return id;
}

export const ZONE_ID: Element = {
  print: (date) => date.zone.id,
  parse(text, at, parsed) {
    const id = zoneIdAt(text, at) ?? '';
    parsed.zone = findZone(id);
    return parsed.zone ? at + id.length : NO_MATCH;
  },
};

/** Java's root locale has no names for zones. In another, which zone `CST` stands for changes with Java's version. */
export const zoneName = (locale: string | undefined): Element => ({
  print({ zone }) {
    if (/^[Z+-]/.test(zone.id) && !zone.id.startsWith('Zulu')) return zone.id;
    throw unsupported(`the name of time zone [${zone.id}]`);
  },
  parse(text, at, parsed) {
    const word = matchAt(REGION, text, at)?.[0];
    if (!isRoot(locale) && word && /^[A-Z]/.test(word) && !/^(Z$|UT|GMT)|\//.test(word))
      throw unsupported(`time zone name [${word}]`);
    return ZONE_ID.parse(text, at, parsed, 0);
  },
});
