import type { JsonObject } from '../../engine/index.ts';
import { arrayAt, numberAt, valueAt, type Cluster } from '../data/cluster.ts';
import { hasSequenceNumbers } from '../data/definitions.ts';
import { maxPageSize } from '../data/documents.ts';
import { typesOf, type Part } from './layout.ts';
import { allOf } from './reach.ts';
import { searchIn } from './still.ts';

/** The usual sample, and what is tried when even that does not hold still. */
export const SAMPLE_SIZES = [1000, 200, 40] as const;

const LARGE = 10_000;
/** Of each shard, at most so many documents take part in a draw. */
const MAX_DRAWN_FROM = 50_000;
/** Finding the ends of a range visits every document in reach. */
const MAX_RANGED = 50_000_000;
/** The share of a sample that is drawn without regard to the WHERE, so that it has something to turn away. */
const SHARE_OF_OUTSIDERS = 0.2;

/** Some of the documents that a query reads, as a filter that both sides can be held to. */
export interface DocumentSet {
  readonly filter: JsonObject;
  /** It has all that the query can reach. */
  readonly isWhole?: boolean;
  /** A query on it may take long, and a write is likely to touch it. */
  readonly isLarge?: boolean;
  readonly ids?: readonly string[];
  /** How often to try whether it holds still. */
  readonly tries: number;
}

export interface Scope {
  readonly primary: Cluster;
  readonly part: Part;
  /** The request's own. */
  readonly filter?: JsonObject;
  readonly conditions: readonly JsonObject[];
  /** The most documents that may be read. */
  readonly allowance: number;
  /** Another cluster must know the set too, and has sequence numbers of its own. */
  readonly isShared: boolean;
}

/** From the most telling to the most likely to hold still. Each is worked out only if those before it failed. */
export async function* setsIn(scope: Scope): AsyncGenerator<DocumentSet> {
  const { primary, part, filter, conditions, allowance, isShared } = scope;
  const reach = allOf([filter, ...conditions]);
  const isGenerous = allowance > LARGE;
  const total = part.indices.length === 0 ? 0 : await countIn(scope, reach, isGenerous ? MAX_RANGED : allowance);
  if (total <= allowance) yield { filter: reach, isWhole: true, isLarge: total > LARGE, tries: 2 };

  const canRange = !primary.target.isStandIn && total <= MAX_RANGED;
  if (canRange && isGenerous && total > LARGE) {
    // The newest documents are left out, and so are all that are still to come.
    for (const share of [0.97, 0.8]) yield* rangeIn(scope, reach, total, Math.min(allowance, total) * share);
  }
  for (const size of SAMPLE_SIZES) {
    const ids = part.indices.length === 0 ? [] : await draw(scope, reach, Math.min(size, allowance));
    if (ids.length > 0) yield { ...setOfIds(ids), tries: isShared ? 3 : 2 };
    // Two clusters that were each written to directly have other ids.
    if (isShared && canRange && size === SAMPLE_SIZES[0]) {
      const exact = await countIn(scope, reach, MAX_RANGED);
      yield* rangeIn(scope, reach, exact, Math.min(size, exact / 2));
    }
  }
}

export function setOfIds(ids: readonly string[]): Pick<DocumentSet, 'filter' | 'ids'> {
  return { ids, filter: { ids: { values: ids } } };
}

/** Beyond `limit`, only that it is more. */
async function countIn({ primary, part }: Scope, query: JsonObject, limit: number): Promise<number> {
  const found = await searchIn(primary, part, { size: 0, query, track_total_hits: Math.floor(limit) + 1 });
  return numberAt(found, 'hits', 'total', 'value');
}

async function draw(scope: Scope, reach: JsonObject, size: number): Promise<string[]> {
  const { primary, part, filter, conditions } = scope;
  const outsiders = conditions.length > 0 ? Math.floor(size * SHARE_OF_OUTSIDERS) : 0;
  const ids = new Set<string>();
  for (const [query, count] of [[reach, size - outsiders] as const, [allOf([filter]), outsiders] as const]) {
    if (count === 0) continue;
    const random = { function_score: { query, random_score: {}, boost_mode: 'replace' } };
    const found = await searchIn(primary, part, {
      ...(primary.target.isStandIn ? { query } : { query: random, terminate_after: MAX_DRAWN_FROM }),
      size: Math.min(count, ...part.indices.map(maxPageSize)),
      _source: false,
      track_total_hits: false,
    });
    for (const hit of arrayAt(found, 'hits', 'hits')) ids.add(String(valueAt(hit, '_id')));
  }
  return [...ids];
}

/** About `size` of the oldest documents in reach, by their sequence numbers or else by their times. */
async function* rangeIn(scope: Scope, reach: JsonObject, total: number, size: number): AsyncGenerator<DocumentSet> {
  const { primary, part, isShared, allowance } = scope;
  const isNumbered = !isShared && part.indices.every(hasSequenceNumbers);
  if (total === 0 || !(isNumbered || typesOf(part)('@timestamp')?.startsWith('date'))) return;
  const field = isNumbered ? '_seq_no' : '@timestamp';
  const ends = { min: { min: { field } }, max: { max: { field } } };
  // Each index counts for itself.
  const aggs = isNumbered ? { each: { terms: { field: '_index', size: part.indices.length }, aggs: ends } } : ends;
  const { aggregations = {} } = await searchIn(primary, part, { size: 0, query: reach, aggs });
  const spans = isNumbered ? arrayAt(aggregations, 'each', 'buckets') : [aggregations];

  for (let [share, attempt] = [size / total, 0]; attempt < 4 && spans.length > 0; attempt++) {
    const ranges = spans.map((span): JsonObject => {
      const [min, max] = ['min', 'max'].map((end) => numberAt(span, end, 'value') || 0);
      const bounds = { lte: Math.floor(min + (max - min) * share), format: isNumbered ? undefined : 'epoch_millis' };
      return allOf([
        isNumbered ? { term: { _index: valueAt(span, 'key') } } : undefined,
        { range: { [field]: bounds } },
      ]);
    });
    const filter = allOf([reach, { bool: { should: ranges } }]);
    const count = await countIn(scope, filter, MAX_RANGED);
    if (count > 0 && count <= allowance) return yield { filter, isLarge: count > LARGE, tries: 4 };
    share *= Math.min(0.9, size / count);
  }
}
