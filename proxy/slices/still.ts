import { stringifyJson, type Json, type JsonObject } from '../../engine/index.ts';
import { arrayAt, numberAt, objectAt, pathTo, valueAt, type Cluster } from '../data/cluster.ts';
import { hasSequenceNumbers } from '../data/definitions.ts';
import { documentOf, maxPageSize, sourceOption, TooLarge, weightOf, type StoredDocument } from '../data/documents.ts';
import { openPointInTime, type PointInTime } from '../data/snapshot.ts';
import type { Part } from './layout.ts';
import type { Selection } from './selection.ts';

export interface SliceDocument extends StoredDocument {
  readonly index: string;
}

/** The documents of a part that pass a filter, at one moment. */
export class Still {
  private pointInTime?: PointInTime;
  /** `esql-parity serve` has no points in time, so it is read at once. */
  private listed?: readonly Json[];
  private known?: Promise<Signature>;

  private constructor(
    private readonly cluster: Cluster,
    readonly part: Part,
    private readonly query: JsonObject,
    private readonly selection: Selection,
  ) {}

  static async take(cluster: Cluster, part: Part, query: JsonObject, selection: Selection): Promise<Still> {
    const still = new Still(cluster, part, query, selection);
    if (part.indices.length === 0) still.listed = [];
    else if (cluster.target.isStandIn) still.listed = await still.list();
    else still.pointInTime = await openPointInTime(cluster, part.patterns, Math.min(...part.indices.map(maxPageSize)));
    return still;
  }

  async count(): Promise<number> {
    return (await this.signature()).count;
  }

  /** Whether a search now finds just these documents. `preference` chooses among the copies of each shard. */
  async holds(preference?: string): Promise<boolean> {
    if (this.part.indices.length === 0) return true;
    const now = this.listed
      ? signatureOfHits(await this.list())
      : signatureOf(await searchIn(this.cluster, this.part, this.signatureRequest(), preference));
    return now.text === (await this.signature()).text;
  }

  /** Equal for the same documents, as far as their number and their sequence numbers tell. */
  signature(): Promise<Signature> {
    return (this.known ??= this.pointInTime
      ? this.pointInTime.search(this.signatureRequest()).then(signatureOf)
      : Promise.resolve(signatureOfHits(this.listed ?? [])));
  }

  async documents(maxBytes: number): Promise<SliceDocument[]> {
    const convert = (hit: Json): SliceDocument => this.documentOf(hit);
    const documents = (this.listed ?? []).map(convert);
    if (documents.reduce((bytes, { source }) => bytes + weightOf(source), 0) > maxBytes) throw this.tooLarge();
    for await (const page of this.pointInTime?.read(this.request(), convert, maxBytes) ?? []) documents.push(...page);
    return documents;
  }

  /** How many of the documents pass each of the queries. Undefined where a field cannot have come later than they. */
  async countEach(queries: readonly JsonObject[]): Promise<number[] | undefined> {
    const aggs = { fields: { filters: { filters: queries } } };
    const found = await this.pointInTime?.search({ size: 0, query: this.query, aggs });
    return found && arrayAt(found, 'aggregations', 'fields', 'buckets').map((bucket) => numberAt(bucket, 'doc_count'));
  }

  /** Never rejects: a point in time expires by itself. */
  async close(): Promise<void> {
    await this.pointInTime?.close().catch(() => undefined);
  }

  private async list(): Promise<readonly Json[]> {
    const size = Math.min(...this.part.indices.map(maxPageSize));
    const request = { ...this.request(), size, track_total_hits: true, docvalue_fields: undefined };
    const numbered = { ...request, seq_no_primary_term: this.part.indices.every(hasSequenceNumbers) || undefined };
    const found = await searchIn(this.cluster, this.part, numbered);
    if (numberAt(found, 'hits', 'total', 'value') > size) throw this.tooLarge();
    return arrayAt(found, 'hits', 'hits');
  }

  private request(): JsonObject {
    const { includes, docValues, dates } = this.selection;
    const fields = [...new Set([...docValues.values()].flat())].map((field) => ({
      field,
      format: dates.has(field) ? 'strict_date_optional_time_nanos' : undefined,
    }));
    return {
      query: this.query,
      version: true,
      _source: sourceOption(this.cluster, this.part.indices, includes),
      docvalue_fields: fields.length > 0 ? fields : undefined,
    };
  }

  private signatureRequest(): JsonObject {
    const aggs = this.part.indices.every(hasSequenceNumbers) ? { sum: { sum: { field: '_seq_no' } } } : undefined;
    return { size: 0, track_total_hits: true, query: this.query, aggs };
  }

  private documentOf(hit: Json): SliceDocument {
    const index = String(valueAt(hit, '_index'));
    const values = (this.selection.docValues.get(index) ?? []).map((name) => [name, valueAt(hit, 'fields', name)]);
    if (values.length === 0) return { ...documentOf(hit), index };
    return {
      ...documentOf(hit),
      index,
      source: stringifyJson({ ...objectAt(hit, '_source'), ...Object.fromEntries(values) }),
    };
  }

  private tooLarge(): TooLarge {
    return new TooLarge(this.part.patterns.join(','));
  }
}

interface Signature {
  readonly count: number;
  readonly text: string;
}

function signatureOf(found: JsonObject): Signature {
  const count = numberAt(found, 'hits', 'total', 'value');
  return { count, text: `${count} ${numberAt(found, 'aggregations', 'sum', 'value') || 0}` };
}

function signatureOfHits(hits: readonly Json[]): Signature {
  return { count: hits.length, text: stringifyJson(hits) };
}

export function searchIn(
  cluster: Cluster,
  { patterns }: Part,
  body: JsonObject,
  preference?: string,
): Promise<JsonObject> {
  const wish = preference === undefined ? '' : `&preference=${encodeURIComponent(preference)}`;
  return cluster.call('search', 'POST', pathTo(patterns, `/_search?ignore_unavailable=true${wish}`), body);
}
