import type { ParseDefaults } from '../iso.ts';
import { momentOfNanos } from '../moment.ts';
import { toLocal, type Zone } from '../zone.ts';
import type { Element, Parsed } from './element.ts';
import type { Weeks } from './pattern-fields.ts';
import { resolve } from './resolve.ts';

/** One of the alternatives in a format. Dates are epoch nanoseconds. */
export interface Layout {
  /** Gives nothing for a text of another shape. Throws a ValueFailure for one that has the shape but names no date. */
  parse(text: string, defaults: ParseDefaults): bigint | undefined;
  print(nanos: bigint, zone: Zone): string;
}

export function layoutOf(weeks: Weeks, pattern: Element): Layout {
  return {
    parse(text, defaults) {
      const parsed: Parsed = { fields: new Map() };
      return pattern.parse(text, 0, parsed, 0) === text.length ? resolve(parsed, weeks, defaults) : undefined;
    },
    print(nanos, zone) {
      const { epochDay, nanoOfDay } = momentOfNanos(toLocal(nanos, zone));
      return pattern.print({ epochDay, nanoOfDay, zone, offset: zone.offsetAt(nanos) });
    },
  };
}
