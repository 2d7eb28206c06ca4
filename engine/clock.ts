import { DEFAULT_DATE_FORMAT, dateFormat } from './types/index.ts';

type Moment = Date | number | string;

/** A moment at which time stands still, or a function that is asked each time. A number is in milliseconds. */
export type Clock = Moment | (() => Moment);

/** Text is read as Elasticsearch reads a date, so in UTC unless it names a zone. */
function millisOf(moment: Moment): number {
  let millis = Math.floor(Number(moment));
  try {
    if (typeof moment === 'string') millis = Number(dateFormat(DEFAULT_DATE_FORMAT).parse(moment) / 1_000_000n);
  } catch {
    millis = NaN;
  }
  if (!Number.isNaN(new Date(millis).getTime())) return millis;
  throw new RangeError(`now must be a time such as 2025-03-01T12:00:00Z, and is [${String(moment)}]`);
}

export function clockOf(clock: Clock = () => Date.now()): () => number {
  if (typeof clock === 'function') return () => millisOf(clock());
  const millis = millisOf(clock);
  return () => millis;
}
