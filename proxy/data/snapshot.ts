import type { Json, JsonObject } from '../../engine/index.ts';
import { arrayAt, numberAt, pathTo, valueAt, type Cluster } from './cluster.ts';
import type { IndexDefinition } from './definitions.ts';
import {
  documentOf,
  listDocuments,
  maxPageSize,
  sourceOption,
  TooLarge,
  weightOfAll,
  WITH_VERSIONS,
  type StoredDocument,
} from './documents.ts';
import { fingerprintOf, type Fingerprint } from './fingerprint.ts';

/** The documents whose sequence numbers start at `width` times the key. */
export interface Ranges {
  readonly width: number;
  readonly fingerprints: ReadonlyMap<number, Fingerprint>;
}

/** Some of the ranges. */
interface Selection {
  readonly width: number;
  readonly keys: readonly number[];
}

/** One index at one point in time. */
export interface Snapshot {
  /** Shows which parts of a copy are out of date. */
  ranges(): Promise<Ranges>;
  /** Throws a TooLarge as soon as a page shows that the documents will weigh more than `maxBytes`. */
  pages(maxBytes: number, only?: Selection): AsyncIterable<StoredDocument[]>;
}

const KEEP_ALIVE = '2m';
const FIRST_PAGE_SIZE = 200;
const PAGE_BYTES = 4 * 1024 * 1024;
/** Few enough for one `bool` query to name them all. */
const MAX_RANGES = 512;
const MIN_RANGE_WIDTH = 64;

export async function withSnapshot<T>(
  cluster: Cluster,
  index: IndexDefinition,
  use: (snapshot: Snapshot) => Promise<T>,
): Promise<T> {
  if (cluster.target.isStandIn) return use(listed(index, await listDocuments(cluster, index)));
  const pointInTime = await openPointInTime(cluster, [index.name], maxPageSize(index));
  const request = { ...WITH_VERSIONS, _source: sourceOption(cluster, [index]) };
  try {
    return await use({
      ranges: () => pointInTime.ranges(),
      pages: (maxBytes, only) => pointInTime.read({ ...request, query: only && queryFor(only) }, documentOf, maxBytes),
    });
  } finally {
    await pointInTime.close();
  }
}

export async function openPointInTime(
  cluster: Cluster,
  patterns: readonly string[],
  maxSize: number,
): Promise<PointInTime> {
  const path = pathTo(patterns, `/_pit?keep_alive=${KEEP_ALIVE}&ignore_unavailable=true`);
  const { id } = await cluster.call('open a point in time', 'POST', path);
  return new PointInTime(cluster, patterns.join(','), maxSize, id);
}

/** All documents are one range. */
function listed({ name }: IndexDefinition, documents: StoredDocument[]): Snapshot {
  return {
    ranges: async () => ({ width: Infinity, fingerprints: new Map([[0, fingerprintOf(documents)]]) }),
    async *pages(maxBytes) {
      if (weightOfAll(documents) > maxBytes) throw new TooLarge(name);
      yield documents;
    },
  };
}

export class PointInTime {
  constructor(
    private readonly cluster: Cluster,
    private readonly name: string,
    private readonly maxSize: number,
    private id: Json | undefined,
  ) {}

  async ranges(): Promise<Ranges> {
    const field = '_seq_no';
    const highest = numberAt(await this.aggregate({ max: { field } }), 'value') || 0;
    const width = Math.max(MIN_RANGE_WIDTH, Math.ceil(highest / MAX_RANGES));
    const histogram = { field, interval: width, min_doc_count: 1 };
    const buckets = arrayAt(await this.aggregate({ histogram, aggs: { sum: { sum: { field } } } }), 'buckets');
    const entries = buckets.map((bucket): [number, Fingerprint] => [
      Math.round(numberAt(bucket, 'key') / width),
      { count: numberAt(bucket, 'doc_count'), sum: numberAt(bucket, 'sum', 'value') },
    ]);
    return { width, fingerprints: new Map(entries) };
  }

  /** Throws a TooLarge as soon as a page shows that the documents will weigh more than `maxBytes`. */
  async *read<T extends StoredDocument>(
    options: JsonObject,
    convert: (hit: Json) => T,
    maxBytes: number,
  ): AsyncGenerator<T[]> {
    const { maxSize } = this;
    const request = { ...options, sort: ['_shard_doc'] };
    let found = await this.search({ ...request, size: Math.min(FIRST_PAGE_SIZE, maxSize), track_total_hits: true });
    const total = numberAt(found, 'hits', 'total', 'value');
    let [count, bytes] = [0, 0];
    for (let hits = arrayAt(found, 'hits', 'hits'); hits.length > 0; hits = arrayAt(found, 'hits', 'hits')) {
      const page = hits.map(convert);
      count += page.length;
      bytes += weightOfAll(page);
      if ((bytes / count) * total > maxBytes) throw new TooLarge(this.name);
      yield page;
      if (count >= total) return;
      const size = Math.min(Math.ceil(PAGE_BYTES / (bytes / count)), maxSize);
      const after = valueAt(hits.at(-1), 'sort');
      found = await this.search({ ...request, size, search_after: after, track_total_hits: false });
    }
  }

  async close(): Promise<void> {
    await this.cluster.send('DELETE', '/_pit', { id: this.id });
  }

  private async aggregate(aggregation: JsonObject): Promise<Json | undefined> {
    return valueAt(await this.search({ size: 0, aggs: { aggregation } }), 'aggregations', 'aggregation');
  }

  async search(body: JsonObject): Promise<JsonObject> {
    const pit = { id: this.id, keep_alive: KEEP_ALIVE };
    const found = await this.cluster.call('read documents', 'POST', '/_search', { ...body, pit });
    this.id = found.pit_id ?? this.id;
    return found;
  }
}

function queryFor({ keys, width }: Selection): JsonObject {
  return { bool: { should: keys.map((key) => ({ range: { _seq_no: { gte: key * width, lt: (key + 1) * width } } })) } };
}
