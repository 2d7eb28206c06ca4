import { stringifyJson } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import { arrayAt, numberAt, objectAt, pathTo, sameJson, unlessRefused, valueAt, type Cluster } from './cluster.ts';
import { readDefinitions, shardCountOf, type IndexDefinition } from './definitions.ts';
import { listDocuments } from './documents.ts';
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

/** Summing visits every document. For a larger index, the counters of its shards have to do. */
const MAX_SUMMED_DOCUMENTS = 5_000_000;

export async function readState(cluster: Cluster, patterns: readonly string[]): Promise<IndexState[]> {
  const definitions = await readDefinitions(cluster, patterns);
  if (definitions.length > MAX_INDICES) throw new Incomparable(`the query reads more than ${MAX_INDICES} indices`);
  const states: IndexState[] = [];
  for (const definition of definitions) states.push(await readIndexState(cluster, definition));
  return states;
}

export async function takeCheckpoint(
  cluster: Cluster,
  patterns: readonly string[],
): Promise<Checkpoint & { indices: IndexState[] }> {
  const indices = await readState(cluster, patterns);
  const shards = await readShards(cluster, indices);
  for (const [position, { definition, stamp }] of indices.entries()) {
    // Replicas refresh on their own, and a query may go to any of them.
    for (const node of shards[position].replicaNodes) {
      if (stamp === (await readIndexState(cluster, definition, node)).stamp) continue;
      throw new Incomparable(
        `the answers differ, but so do the replicas of [${definition.name}] on the ${cluster.role}`,
      );
    }
  }
  return {
    indices,
    stillHolds: async () =>
      sameJson(indices, await readState(cluster, patterns)) && sameJson(shards, await readShards(cluster, indices)),
  };
}

export function countOf(indices: readonly IndexState[]): number {
  return indices.reduce((count, { fingerprint }) => count + fingerprint.count, 0);
}

async function readIndexState(cluster: Cluster, definition: IndexDefinition, node?: string): Promise<IndexState> {
  const parts = await readFingerprints(cluster, definition, node === undefined ? [] : [`_prefer_nodes:${node}`]);
  return { definition, fingerprint: parts.reduce(combined), stamp: stringifyJson([definition.uuid, parts]) };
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
  if (count === 0 || count > MAX_SUMMED_DOCUMENTS) return [{ count, sum: 0 }];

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

interface Shards {
  /** How often each copy of each shard has shown searches something new. */
  readonly refreshes: readonly string[];
  /** The nodes that have a copy of a shard, if any shard has more than one. */
  readonly replicaNodes: readonly string[];
}

/** Takes the `monitor` privilege. Without it the fingerprints stand alone. */
async function readShards(cluster: Cluster, indices: readonly IndexState[]): Promise<Shards[]> {
  const result: Shards[] = [];
  for (const { name } of indices.map(({ definition }) => definition)) {
    const path = pathTo(name, '/_stats/refresh?level=shards');
    const stats = await unlessRefused(cluster.call('read the refresh state', 'GET', path));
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
