import { createHash } from 'node:crypto';
import type { CommonGround } from './arena/common-ground.ts';
import type { FuzzOptions } from './options.ts';
import { Random } from './random.ts';
import { generateWorld, type Setting } from './world/generate-world.ts';

/** The queries that share a world. */
export interface Round {
  readonly number: number;
  readonly queries: readonly number[];
}

const ROUND_QUERIES = 200;
const ROUNDS_PER_LARGE_INDEX = 10;
const DEFAULT_QUERIES = 1000;

type Extent = Pick<FuzzOptions, 'first' | 'queries' | 'time' | 'shard'>;

/** Infinite if only the time ends the run. */
function lastQuery({ first = 1, queries, time }: Extent): number {
  return first - 1 + (queries ?? (time === undefined ? DEFAULT_QUERIES : Infinity));
}

/** Shards take turns at the rounds, so that no two of them use the same index. */
export function* roundsOf(extent: Extent): Generator<Round> {
  const { first = 1, shard = { index: 1, count: 1 } } = extent;
  const last = lastQuery(extent);
  for (let number = Math.ceil(first / ROUND_QUERIES); (number - 1) * ROUND_QUERIES < last; number++) {
    if ((number - 1) % shard.count !== shard.index - 1) continue;
    const all = Array.from({ length: ROUND_QUERIES }, (_, at) => (number - 1) * ROUND_QUERIES + at + 1);
    yield { number, queries: all.filter((query) => query >= first && query <= last) };
  }
}

export function plannedQueries(extent: Extent): number {
  if (lastQuery(extent) === Infinity) return Infinity;
  let count = 0;
  for (const { queries } of roundsOf(extent)) count += queries.length;
  return count;
}

/** The start of the name of each index of a run. */
export function prefixOf(seed: string): string {
  return `fuzz-${/^[a-z\d]{1,20}$/.test(seed) ? seed : createHash('sha256').update(seed).digest('hex').slice(0, 8)}`;
}

export function settingOf(seed: string, round: number, { language, kinds }: CommonGround): Setting {
  return generateWorld(new Random(seed, 'world', round), {
    prefix: `${prefixOf(seed)}-${round}`,
    kinds,
    hasLookupJoin: language.commands.has('lookup join'),
    hasEnrich: language.commands.has('enrich'),
    hasLargeIndex: round % ROUNDS_PER_LARGE_INDEX === 0,
  });
}
