import type { Budget } from '../common/index.ts';
import { checkForm, groupsOf, type Key, type Matches } from './groups.ts';
import { absenceTest } from './missing-events.ts';
import { windowOf } from './pipes.ts';
import type { Search } from './search.ts';
import { runsOf, spanOf } from './series.ts';
import { timelineOf, type TimedEvent, type Timeline } from './timeline.ts';
import type { Series } from './tree.ts';

type Match = readonly TimedEvent[];

/** Steps are counted as they are written, and one with `runs` is listed that often. */
interface Pattern {
  readonly all: readonly number[];
  readonly present: readonly number[];
  /** The missing steps before each present one, and after the last. */
  readonly gaps: readonly (readonly number[])[];
  readonly until: number;
  readonly maxspan?: bigint;
}

function patternOf({ steps, maxspan }: Series): Pattern {
  const all = steps.flatMap((step, at) => Array<number>(runsOf(step)).fill(at));
  const gaps: number[][] = [[]];
  for (const step of all) {
    if (steps[step].isMissing) gaps[gaps.length - 1].push(step);
    else gaps.push([]);
  }
  const present = all.filter((step) => !steps[step].isMissing);
  return { all, present, gaps, until: steps.length, maxspan: maxspan ? spanOf(maxspan) : undefined };
}

/** The state machine of one join key: each state holds one pending sequence, and a later one takes its place. */
function* run({ present, until, maxspan }: Pattern, events: readonly TimedEvent[], budget: Budget): Iterable<Match> {
  const pending = Array<Match | undefined>(present.length);
  for (const event of events) {
    // From the last step to the first, so that an event does not follow itself.
    for (let state = present.length - 1; state >= 0; state--) {
      if (!event.steps.includes(present[state])) continue;
      const before = state === 0 ? [] : pending[state];
      pending[state] = undefined;
      if (!before || (maxspan !== undefined && event.time - (before[0] ?? event).time > maxspan)) continue;
      if (state === present.length - 1) yield [...before, event];
      else pending[state + 1] = [...before, event];
    }
    // This also ends the sequences that the event has just joined, but not one that it has completed.
    if (event.steps.includes(until)) pending.fill(undefined);
    budget.checkTime();
  }
}

/** Whether events that may come in either order could change the matches. */
function hasTies({ present, gaps }: Pattern, events: readonly TimedEvent[], { compare }: Timeline): boolean {
  if (!present.every((step) => events.some(({ steps }) => steps.includes(step)))) return false;
  const missing = gaps.flat();
  const isExcluded = ({ steps }: TimedEvent): boolean => steps.some((step) => missing.includes(step));
  return events.slice(1).some((event, at) => {
    const before = events[at];
    return before.time === event.time && (compare(before, event) === 0 || isExcluded(before) || isExcluded(event));
  });
}

/** Nothing says whether "earliest" and "most recent" go by a sequence's first event or by its last. */
function isCutFree(matches: readonly Match[], cuts: readonly number[], { compare }: Timeline): boolean {
  return cuts.some((cut) => {
    if (cut === 0 || cut === matches.length) return false;
    return [0, matches[0].length - 1].some((step) => {
      const events = matches.map((match) => match[step]);
      const latestBefore = events.slice(0, cut).reduce((a, b) => (compare(a, b) < 0 ? b : a));
      return events.slice(cut).some((event) => compare(event, latestBefore) <= 0);
    });
  });
}

/** Sequences come in the order of their last events. */
export function findSequences(series: Series, search: Search): Matches {
  checkForm(series);
  const { budget } = search.context;
  const pattern = patternOf(series);
  const window = windowOf(series.pipes, search.options);
  const timeline = timelineOf(search);
  const matches: { keys: readonly Key[]; match: Match }[] = [];
  const freeKeys: (readonly Key[])[] = [];
  for (const group of groupsOf(series, search)) {
    const events = timeline.eventsOf(group);
    const stands = absenceTest(pattern.gaps, events, pattern.maxspan ?? 0n);
    for (const match of run(pattern, events, budget)) {
      budget.hold(8 * match.length);
      if (stands(match)) matches.push({ keys: group.keys, match });
    }
    if (hasTies(pattern, events, timeline)) freeKeys.push(group.keys);
  }
  const inOrder = (a: TimedEvent, b: TimedEvent): number => timeline.compare(a, b) || a.at - b.at || a.row - b.row;
  matches.sort((a, b) => a.match.reduceRight((order, event, at) => order || inOrder(event, b.match[at]), 0));

  const [start, end] = window(matches.length);
  const found = matches.slice(start, end).map(({ keys, match }) => {
    let next = 0;
    return { keys, events: pattern.all.map((step) => (series.steps[step].isMissing ? null : match[next++])) };
  });
  // Ties may give more matches than these, and so move a cut or make one.
  const mayMove = freeKeys.length > 0 && (series.pipes.length > 0 || matches.length >= search.options.size);
  const all = matches.map(({ match }) => match);
  return { found, freeKeys, isCutFree: mayMove || isCutFree(all, [start, end], timeline) };
}
