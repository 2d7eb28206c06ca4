import { JavaException, unsupported, ValueFailure } from '../common/index.ts';
import type { DataType } from './data-type.ts';
import { numericModules } from './numeric/index.ts';
import { datetimeModule } from './temporal/dates.ts';
import { compareNatively, type Conventions, type TypeModule } from './type-module.ts';

export type Bound = bigint | number;

/** From one bound up to, but without, the other. */
export function rangeOf(from: Bound, to: Bound): string {
  return `${from}..${to}`;
}

export function boundsOf(type: DataType, range: string): Bound[] {
  return range.split('..').map((bound) => (type === 'date_range' ? BigInt(bound) : Number(bound)));
}

/** Elastic's documents do not say what becomes of a range that holds nothing. */
export function filledRangeOf(from: Bound, to: Bound): string {
  if (from < to) return rangeOf(from, to);
  throw unsupported('a range that does not end after its start');
}

function rangeModule(type: 'date_range' | 'double_range', bounds: TypeModule): TypeModule<string> {
  const print = (range: string, conventions?: Conventions): string =>
    boundsOf(type, range)
      .map((bound) => bounds.print(bound, conventions))
      .join('..');
  return {
    storage: 'boxed',
    parse(text, conventions) {
      const parts = text.split('..');
      const problem = `expected ${type.replace('_', ' ')} in the form 'from..to', got [${text}]`;
      if (parts.length !== 2) throw new ValueFailure(JavaException.illegalArgument, problem);
      const [from, to] = parts.map((part) => bounds.parse(part, conventions) as Bound);
      return filledRangeOf(from, to);
    },
    print,
    // An answer has a range in UTC, whatever the time zone.
    toCell: (range) => print(range),
    compare(a, b) {
      const [first, second] = [boundsOf(type, a), boundsOf(type, b)];
      return compareNatively(first[0], second[0]) || compareNatively(first[1], second[1]);
    },
  };
}

export const rangeModules = {
  date_range: rangeModule('date_range', datetimeModule),
  double_range: rangeModule('double_range', numericModules.double as TypeModule),
};
