// A missing event is looked for once the other steps have matched. Only timestamps count, not the tiebreaker.
import type { TimedEvent } from './timeline.ts';

/** How many of the ascending times pass a test that holds up to some time. */
function countWhile(times: readonly bigint[], holds: (time: bigint) => boolean): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(times[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Whether a match stands. `gaps` has the missing steps before each matched event, and then those after the last.
 * `events` are all that have its join keys, in order.
 */
export function absenceTest(
  gaps: readonly (readonly number[])[],
  events: readonly TimedEvent[],
  maxspan: bigint,
): (match: readonly TimedEvent[]) => boolean {
  const excluded = gaps.map((gap) =>
    gap.length === 0 ? [] : events.filter(({ steps }) => steps.some((it) => gap.includes(it))).map(({ time }) => time),
  );
  const last = gaps.length - 1;
  return (match) => {
    const firstIn = (gap: number): bigint | undefined =>
      excluded[gap][countWhile(excluded[gap], (time) => time <= match[gap - 1].time)];
    if (match.some(({ time }, gap) => gap > 0 && (firstIn(gap) ?? time) < time)) return false;
    if (gaps[0].length + gaps[last].length === 0) return true;
    // The match must fit in a stretch of `maxspan` that has no excluded event before or after it.
    const before = excluded[0][countWhile(excluded[0], (time) => time < match[0].time) - 1] as bigint | undefined;
    const start = gaps[0].length > 0 ? before : match[0].time;
    const end = gaps[last].length > 0 ? firstIn(last) : match[last - 1].time;
    return start === undefined || end === undefined || end - start > maxspan;
  };
}
