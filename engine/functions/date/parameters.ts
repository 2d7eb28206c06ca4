import { DATES, NANOS_PER_MILLI } from '../../types/index.ts';
import type { Argument, Parameter } from '../definition.ts';

export function dateParameter(name: string): Parameter {
  return { name, types: DATES, expects: 'datetime or date_nanos' };
}

/** Turns the values of a `datetime` or `date_nanos` argument into epoch nanoseconds. */
export function nanosReader({ type }: Argument): (date: bigint) => bigint {
  return type === 'date_nanos' ? (nanos) => nanos : (millis) => millis * NANOS_PER_MILLI;
}
