import { NO_MATCH, record, type Element } from './element.ts';
import { NANO, type Field } from './pattern-fields.ts';

/** `minus`: only a negative number has a sign. `wide`: so has one with more than the least number of digits. */
export type Sign = 'none' | 'minus' | 'wide';

export const ANY_WIDTH = 19;

function countDigits(text: string, start: number, most: number): number {
  let at = start;
  while (at - start < most && text[at] >= '0' && text[at] <= '9') at++;
  return at - start;
}

export function number(field: Field, least: number, most = least, sign: Sign = 'none'): Element {
  return {
    fixedWidth: least === most && sign === 'none' ? least : undefined,
    print(date) {
      const value = field.of(date);
      const digits = `${Math.abs(value)}`;
      return (value < 0 ? '-' : sign === 'wide' && digits.length > least ? '+' : '') + digits.padStart(least, '0');
    },
    parse(text, at, parsed, reserved) {
      const negative = text[at] === '-' && sign !== 'none';
      const positive = text[at] === '+' && sign === 'wide';
      const start = negative || positive ? at + 1 : at;
      const available = countDigits(text, start, most + reserved);
      const width = Math.max(least, available - reserved);
      if (available < least || (sign === 'wide' && !negative && positive !== width > least)) return NO_MATCH;
      const size = Number(text.slice(start, start + width));
      return negative && size === 0 ? NO_MATCH : record(parsed, field, negative ? -size : size, start + width);
    },
  };
}

/** The last two digits of a year, which are read as a year from 2000 to 2099. */
export function shortYear(field: Field): Element {
  const digits = number({ ...field, of: (moment) => Math.abs(field.of(moment)) % 100 }, 2);
  return {
    ...digits,
    parse: (text, at, parsed) =>
      countDigits(text, at, 2) === 2 ? record(parsed, field, 2000 + Number(text.slice(at, at + 2)), at + 2) : NO_MATCH,
  };
}

/** The digits of a second after its decimal point. */
export function fraction(least: number, most: number): Element {
  return {
    fixedWidth: least === most ? least : undefined,
    print: (date) => `${NANO.of(date)}`.padStart(9, '0').replace(/0+$/, '').slice(0, most).padEnd(least, '0'),
    parse(text, at, parsed) {
      const width = countDigits(text, at, most);
      if (width < least) return NO_MATCH;
      return record(parsed, NANO, Number(text.slice(at, at + width)) * 10 ** (9 - width), at + width);
    },
  };
}
