import { JavaException, ValueFailure } from '../../../common/index.ts';
import type { Moment } from '../moment.ts';
import type { Zone } from '../zone.ts';
import type { Field } from './pattern-fields.ts';

/** A date to print: what the clocks of a zone show, and that zone's offset then. */
interface ZonedMoment extends Moment {
  readonly zone: Zone;
  readonly offset: number;
}

/** What has been read from a text so far. */
export interface Parsed {
  fields: Map<Field, number>;
  zone?: Zone;
  offset?: number;
}

export const NO_MATCH = -1;

/** One part of a pattern. */
export interface Element {
  print(date: ZonedMoment): string;
  /** Gives the offset after what it read, or NO_MATCH. `reserved` digits must be left to the elements that follow. */
  parse(text: string, at: number, parsed: Parsed, reserved: number): number;
  /** For a number that always has this many digits. */
  readonly fixedWidth?: number;
}

/** Records a field's value. A field that a pattern has twice must be the same both times. */
export function record(parsed: Parsed, field: Field, value: number, end: number): number {
  if ((parsed.fields.get(field) ?? value) !== value) return NO_MATCH;
  parsed.fields.set(field, value);
  return end;
}

export function literal(content: string): Element {
  return { print: () => content, parse: (text, at) => (text.startsWith(content, at) ? at + content.length : NO_MATCH) };
}

export function sequence(elements: readonly Element[]): Element {
  const reserved = elements.map((_, index) => {
    let digits = 0;
    for (let next = index + 1; elements[next]?.fixedWidth; next++) digits += elements[next].fixedWidth ?? 0;
    return digits;
  });
  return {
    print: (date) => elements.reduce((text, element) => text + element.print(date), ''),
    parse(text, start, parsed) {
      let at = start;
      for (let i = 0; i < elements.length && at !== NO_MATCH; i++)
        at = elements[i].parse(text, at, parsed, reserved[i]);
      return at;
    },
  };
}

export function optional(element: Element): Element {
  return {
    print: (date) => element.print(date),
    parse(text, at, parsed) {
      const attempt = { ...parsed, fields: new Map(parsed.fields) };
      const end = element.parse(text, at, attempt, 0);
      if (end === NO_MATCH) return at;
      Object.assign(parsed, attempt);
      return end;
    },
  };
}

export function padded(element: Element, width: number): Element {
  return {
    print(date) {
      const text = element.print(date);
      if (text.length <= width) return text.padStart(width);
      const message = `Cannot print as output of ${text.length} characters exceeds pad width of ${width}`;
      throw new ValueFailure(JavaException.dateTime, message);
    },
    parse(text, start, parsed) {
      const end = start + width;
      let at = start;
      while (at < end && text[at] === ' ') at++;
      return end <= text.length && element.parse(text.slice(0, end), at, parsed, 0) === end ? end : NO_MATCH;
    },
  };
}

/** A field by the names of its values, the first of which is `first`. The names are looked up when first needed. */
export function named(field: Field, first: number, lookUp: () => readonly string[]): Element {
  let names: readonly string[] | undefined;
  return {
    print: (date) => (names ??= lookUp())[field.of(date) - first],
    parse(text, at, parsed) {
      const [longest] = (names ??= lookUp())
        .filter((name) => text.startsWith(name, at))
        .sort((a, b) => b.length - a.length) as (string | undefined)[];
      return longest ? record(parsed, field, names.lastIndexOf(longest) + first, at + longest.length) : NO_MATCH;
    },
  };
}
