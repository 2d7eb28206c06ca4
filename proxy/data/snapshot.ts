import { stringifyJson, type Json, type JsonObject } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import { arrayAt, numberAt, pathTo, valueAt, type Cluster } from './cluster.ts';
import { keepsWholeSource, type IndexDefinition } from './definitions.ts';
import type { Fingerprint } from './fingerprint.ts';

export interface StoredDocument {
  readonly id: string;
  readonly seqNo: number;
  readonly version: string;
  /** JSON on one line. */
  readonly source: string;
}

/** The documents whose sequence numbers start at `width` times the key. */
export interface Ranges {
  readonly width: number;
  readonly fingerprints: ReadonlyMap<number, Fingerprint>;
}

export class TooLarge extends Incomparable {
  constructor(index: string) {
    super(`the data to copy, up to [${index}], is more than --copy-limit`);
  }
}

const KEEP_ALIVE = '2m';
const FIRST_PAGE_SIZE = 200;
const PAGE_BYTES = 4 * 1024 * 1024;
const DEFAULT_RESULT_WINDOW = 10_000;
/** Few enough for one `bool` query to name them all. */
const MAX_RANGES = 512;
const MIN_RANGE_WIDTH = 64;
const DOCUMENT_OVERHEAD_BYTES = 100;

/** What a document counts for against the copy limit. */
export function weightOf(source: string): number {
  return source.length + DOCUMENT_OVERHEAD_BYTES;
}

/** One index at one point in time. */
export class Snapshot {
  private constructor(
    private readonly cluster: Cluster,
    private readonly index: IndexDefinition,
    private id: Json | undefined,
  ) {}

  static async using<T>(cluster: Cluster, index: IndexDefinition, use: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    if (!keepsWholeSource(index)) throw new Incomparable(`[${index.name}] does not keep its whole _source`);
    const path = pathTo(index.name, `/_pit?keep_alive=${KEEP_ALIVE}`);
    const snapshot = new Snapshot(cluster, index, (await cluster.call('open a point in time', 'POST', path)).id);
    try {
      return await use(snapshot);
    } finally {
      await cluster.send('DELETE', '/_pit', { id: snapshot.id });
    }
  }

  /** Shows which parts of a copy are out of date, without reading any document. */
  async ranges(): Promise<Ranges> {
    const field = '_seq_no';
    const highest = await this.search({ size: 0, aggs: { max: { max: { field } } } });
    const width = Math.max(
      MIN_RANGE_WIDTH,
      Math.ceil((numberAt(highest, 'aggregations', 'max', 'value') || 0) / MAX_RANGES),
    );
    const ranges = { histogram: { field, interval: width, min_doc_count: 1 }, aggs: { sum: { sum: { field } } } };
    const buckets = arrayAt(await this.search({ size: 0, aggs: { ranges } }), 'aggregations', 'ranges', 'buckets');
    const entries = buckets.map((bucket): [number, Fingerprint] => [
      Math.round(numberAt(bucket, 'key') / width),
      { count: numberAt(bucket, 'doc_count'), sum: numberAt(bucket, 'sum', 'value') },
    ]);
    return { width, fingerprints: new Map(entries) };
  }

  /** Throws a TooLarge as soon as a page shows that the documents will weigh more than `maxBytes`. */
  async *pages(maxBytes: number, query?: JsonObject): AsyncGenerator<StoredDocument[]> {
    const window = Number(this.index.settings['index.max_result_window'] ?? DEFAULT_RESULT_WINDOW);
    const request = { query, sort: ['_shard_doc'], version: true, seq_no_primary_term: true };
    let found = await this.search({ ...request, size: Math.min(FIRST_PAGE_SIZE, window), track_total_hits: true });
    const total = numberAt(found, 'hits', 'total', 'value');
    let [count, bytes] = [0, 0];
    for (let hits = arrayAt(found, 'hits', 'hits'); hits.length > 0; hits = arrayAt(found, 'hits', 'hits')) {
      const page = hits.map(documentOf);
      count += page.length;
      for (const { source } of page) bytes += weightOf(source);
      if ((bytes / count) * total > maxBytes) throw new TooLarge(this.index.name);
      yield page;
      if (count >= total) return;
      const size = Math.min(Math.ceil(PAGE_BYTES / (bytes / count)), window, DEFAULT_RESULT_WINDOW);
      const after = valueAt(hits.at(-1), 'sort');
      found = await this.search({ ...request, size, search_after: after, track_total_hits: false });
    }
  }

  private async search(body: JsonObject): Promise<JsonObject> {
    const pit = { id: this.id, keep_alive: KEEP_ALIVE };
    const found = await this.cluster.call('read documents', 'POST', '/_search', { ...body, pit });
    this.id = found.pit_id ?? this.id;
    return found;
  }
}

export function inRanges(keys: readonly number[], width: number): JsonObject {
  return { bool: { should: keys.map((key) => ({ range: { _seq_no: { gte: key * width, lt: (key + 1) * width } } })) } };
}

function documentOf(hit: Json): StoredDocument {
  return {
    id: String(valueAt(hit, '_id')),
    seqNo: numberAt(hit, '_seq_no'),
    version: String(valueAt(hit, '_version')),
    source: stringifyJson(valueAt(hit, '_source') ?? {}),
  };
}
