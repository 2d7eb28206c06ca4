import { stringifyJson } from '../../engine/index.ts';
import { NotWhole } from '../incomparable.ts';
import { arrayAt, numberAt, objectAt, pathTo, sameJson, unlessRefused, valueAt, type Cluster } from './cluster.ts';
import {
  hasSequenceNumbers,
  keepsWholeSource,
  readDefinitions,
  shardCountOf,
  type IndexDefinition,
} from './definitions.ts';
import { listDocuments, TooLarge, weightOf } from './documents.ts';
import { combined, fingerprintOf, type Fingerprint } from './fingerprint.ts';

/** An index as a query sees it now: writes that await a refresh are no part of it. */
export interface IndexState {
  readonly definition: IndexDefinition;
  /** Of the index as a whole. */
  readonly fingerprint: Fingerprint;
  /** Made of the fingerprints of its shards, so that every write changes it. */
  readonly stamp: string;
}

/** Data as it was at one moment. */
export interface Checkpoint {
  /** Those of the primary, if it shows them. */
  readonly indices?: readonly IndexState[];
  /** A side would not show its indices, so only its answers can tell whether its data is at rest. */
  readonly isBlind?: boolean;
  /** True if every query since that moment saw that same data. */
  stillHolds(): Promise<boolean>;
}

/** Each costs the cluster a few requests. */
const MAX_INDICES = 200;

/** Throws a NotWhole if the indices cannot be followed by their sequence numbers, or cannot fit in `limitBytes`. */
export async function readState(
  cluster: Cluster,
  patterns: readonly string[],
  limitBytes: number,
): Promise<IndexState[]> {
  const definitions = await readDefinitions(cluster, patterns);
  if (definitions.length > MAX_INDICES) throw new NotWhole(`the query reads more than ${MAX_INDICES} indices`);
  let count = 0;
  for (const index of definitions) {
    const { name } = index;
    if (index.uuid === undefined) throw new NotWhole(`nothing tells [${name}] from an earlier index of that name`);
    if (!hasSequenceNumbers(index)) throw new NotWhole(`[${name}] has no sequence numbers`);
    if (!keepsWholeSource(index)) throw new NotWhole(`[${name}] does not keep its whole _source`);
    // Summing sequence numbers visits every document, and counting does not.
    count += numberAt(await cluster.call('count', 'GET', pathTo(name, '/_count')), 'count');
    if (count * weightOf('') > limitBytes) throw new TooLarge(name);
  }
  const states: IndexState[] = [];
  for (const definition of definitions) states.push(await readIndexState(cluster, definition));
  return states;
}

export async function takeCheckpoint(
  cluster: Cluster,
  patterns: readonly string[],
  limitBytes: number,
): Promise<Checkpoint & { indices: IndexState[] }> {
  const indices = await readState(cluster, patterns, limitBytes);
  const definitions = indices.map(({ definition }) => definition);
  const shards = await readShards(cluster, definitions);
  for (const [position, { definition, stamp }] of indices.entries()) {
    // Replicas refresh on their own, and a query may go to any of them.
    for (const node of shards[position].replicaNodes) {
      if (stamp === (await readIndexState(cluster, definition, node)).stamp) continue;
      throw new NotWhole(`the answers differ, but so do the replicas of [${definition.name}] on the ${cluster.role}`);
    }
  }
  return {
    indices,
    stillHolds: async () =>
      sameJson(indices, await readState(cluster, patterns, limitBytes)) &&
      sameJson(shards, await readShards(cluster, definitions)),
  };
}

export function countOf(indices: readonly IndexState[]): number {
  return indices.reduce((count, { fingerprint }) => count + fingerprint.count, 0);
}

async function readIndexState(cluster: Cluster, definition: IndexDefinition, node?: string): Promise<IndexState> {
  const parts = await readFingerprints(cluster, definition, node === undefined ? [] : [`_prefer_nodes:${node}`]);
  return {
    definition,
    fingerprint: parts.reduce(combined),
    stamp: stringifyJson([definition.name, definition.uuid, parts]),
  };
}

async function readFingerprints(
  cluster: Cluster,
  index: IndexDefinition,
  preferences: readonly string[],
): Promise<Fingerprint[]> {
  if (cluster.target.isStandIn) return [fingerprintOf(await listDocuments(cluster, index))];
  const pathFor = (api: string, wishes: readonly string[]): string =>
    pathTo(index.name, wishes.length === 0 ? api : `${api}?preference=${encodeURIComponent(wishes.join('|'))}`);
  const count = numberAt(await cluster.call('count', 'GET', pathFor('/_count', preferences)), 'count');
  if (count === 0) return [{ count, sum: 0 }];

  const body = { size: 0, track_total_hits: true, aggs: { sum: { sum: { field: '_seq_no' } } } };
  const fingerprints: Fingerprint[] = [];
  const shardCount = shardCountOf(index);
  for (let shard = 0; shard < shardCount; shard++) {
    const path = pathFor('/_search', shardCount > 1 ? [`_shards:${shard}`, ...preferences] : preferences);
    const found = await cluster.call('read sequence numbers', 'POST', path, body);
    const sum = numberAt(found, 'aggregations', 'sum', 'value');
    fingerprints.push({ count: numberAt(found, 'hits', 'total', 'value'), sum });
  }
  return fingerprints;
}

/** Values of `preference` that between them reach every copy of each shard. None if each has only one. */
export async function replicaPreferences(cluster: Cluster, indices: readonly IndexDefinition[]): Promise<string[]> {
  if (cluster.target.isStandIn) return [];
  const shards = await readShards(cluster, indices);
  // Where the copies are not shown, any text chooses one of them, and several are likely to choose all.
  if (shards.some(({ refreshes }) => refreshes.length === 0)) return ['a', 'b', 'c', 'd'];
  return [...new Set(shards.flatMap(({ replicaNodes }) => replicaNodes))].map((node) => `_prefer_nodes:${node}`);
}

interface Shards {
  /** How often each copy of each shard has shown searches something new. */
  readonly refreshes: readonly string[];
  /** The nodes that have a copy of a shard, if any shard has more than one. */
  readonly replicaNodes: readonly string[];
}

/** Takes the `monitor` privilege. Without it the fingerprints stand alone. */
async function readShards(cluster: Cluster, indices: readonly IndexDefinition[]): Promise<Shards[]> {
  const result: Shards[] = [];
  for (const { name } of indices) {
    const path = pathTo(name, '/_stats/refresh?level=shards');
    const stats = await unlessRefused(cluster.observer.call('read the refresh state', 'GET', path));
    const shards = objectAt(stats, 'indices', name, 'shards');
    const copies = Object.keys(shards).flatMap((shard) =>
      arrayAt(shards, shard).map((copy) => ({
        shard,
        node: String(valueAt(copy, 'routing', 'node')),
        refreshes: numberAt(copy, 'refresh', 'external_total'),
      })),
    );
    const hasReplicas = copies.length > Object.keys(shards).length;
    result.push({
      refreshes: copies.map(({ shard, node, refreshes }) => `${shard} ${node} ${refreshes}`).sort(),
      replicaNodes: hasReplicas ? [...new Set(copies.map(({ node }) => node))].sort() : [],
    });
  }
  return result;
}
