// The order of events in a sequence.
import { unsupported } from '../common/index.ts';
import { loadField } from '../execution/index.ts';
import { DATES, typeModule, type Scalar } from '../types/index.ts';
import { nanosOf, type Group, type Place } from './groups.ts';
import type { Search } from './search.ts';

export interface TimedEvent extends Place {
  readonly steps: readonly number[];
  /** In nanoseconds. */
  readonly time: bigint;
  readonly tiebreaker?: Scalar;
}

export interface Timeline {
  /** Zero for events whose order the request leaves free. */
  compare(a: TimedEvent, b: TimedEvent): number;
  /** The earliest first. An event without a timestamp takes no part. */
  eventsOf(group: Group): TimedEvent[];
}

export function timelineOf(search: Search): Timeline {
  const columns = search.order();
  const [timestamp, tiebreaker] = columns;
  if (![...DATES, 'long', 'integer'].includes(timestamp.type))
    throw unsupported(`a sequence by the timestamp [${timestamp.name}] of type [${timestamp.type}]`);
  const blocks = search.indices.map((index) => columns.map(({ name, type }) => loadField(index, name, type)));
  const compare = (a: TimedEvent, b: TimedEvent): number => {
    if (a.time !== b.time) return a.time < b.time ? -1 : 1;
    if (a.tiebreaker === undefined || b.tiebreaker === undefined)
      return Number(a.tiebreaker === undefined) - Number(b.tiebreaker === undefined);
    return typeModule(tiebreaker.type).compare(a.tiebreaker, b.tiebreaker);
  };
  const timed = (member: Group['members'][number]): TimedEvent[] => {
    const [times, tiebreakers = []] = blocks[member.at].map((block) => block.list(member.row));
    if (times.length > 1 || tiebreakers.length > 1)
      throw unsupported('a sequence over an event with several timestamps or tiebreakers');
    return times.map((time) => ({ ...member, time: nanosOf(timestamp.type, time), tiebreaker: tiebreakers[0] }));
  };
  return { compare, eventsOf: ({ members }) => members.flatMap(timed).sort(compare) };
}
