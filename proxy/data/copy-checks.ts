import type { JsonObject } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import { arrayAt, numberAt, objectAt, pathTo, unlessRefused, type Cluster } from './cluster.ts';
import { leafFields, type IndexDefinition } from './definitions.ts';

/** A `filters` aggregation takes no more than a `bool` query does. */
const MAX_CHECKED_FIELDS = 500;

const RESULT_LIMITS = ['esql.query.result_truncation_default_size', 'esql.query.result_truncation_max_size'];

/** Documents of the primary that have been copied. */
interface Original {
  readonly patterns: readonly string[];
  readonly indices: readonly IndexDefinition[];
  readonly count: number;
  /** How many of them pass each query. */
  countEach(queries: readonly JsonObject[]): Promise<number[] | undefined>;
}

/**
 * A field that was mapped after a document was indexed has no value for it, although a copy made from `_source` has.
 * Nothing in the mapping tells of that history.
 */
export async function checkFieldsWereIndexed(
  original: Original,
  shadow: Cluster,
  usesField: (name: string) => boolean,
): Promise<void> {
  const { patterns, indices, count } = original;
  const queries = [...new Map(indices.flatMap(({ mappings }) => leafFields(mappings)))]
    .filter(([field, { type, index, doc_values: hasDocValues }]) => {
      const isSearchable = index !== false && hasDocValues !== false && type !== 'binary';
      return isSearchable && usesField(field);
    })
    .slice(0, MAX_CHECKED_FIELDS)
    .map(([field]) => ({ exists: { field } }));
  const counts = queries.length > 0 ? await original.countEach(queries) : undefined;
  if (!counts) return;
  for (const [position, query] of queries.entries()) {
    if (counts[position] === count) continue;
    if ((await countOne(shadow, patterns, query)) > counts[position]) {
      throw new Incomparable(`documents in [${patterns.join()}] are older than the mapping of [${query.exists.field}]`);
    }
  }
}

export async function countEach(cluster: Cluster, index: string, queries: readonly JsonObject[]): Promise<number[]> {
  if (cluster.target.isStandIn) {
    return Promise.all(queries.map((query) => countOne(cluster, index, query)));
  }
  const body = { size: 0, aggs: { fields: { filters: { filters: queries } } } };
  const found = await cluster.call('count values', 'POST', pathTo(index, '/_search'), body);
  return arrayAt(found, 'aggregations', 'fields', 'buckets').map((bucket) => numberAt(bucket, 'doc_count'));
}

async function countOne(cluster: Cluster, index: string | readonly string[], query: JsonObject): Promise<number> {
  return numberAt(
    await unlessRefused(cluster.call('count values', 'POST', pathTo(index, '/_count'), { query })),
    'count',
  );
}

/** The settings that decide how many rows an answer has, and the text of a warning. */
export async function readResultLimits({ observer }: Cluster): Promise<JsonObject> {
  const path = '/_cluster/settings?include_defaults=true&filter_path=*.esql.query.result_truncation_*';
  const levels = await unlessRefused(observer.call('read cluster settings', 'GET', path));
  const limits = Object.assign(
    {},
    ...['defaults', 'persistent', 'transient'].map((level) => objectAt(levels, level, 'esql', 'query')),
  ) as Record<string, string | undefined>;
  return Object.fromEntries(RESULT_LIMITS.map((name) => [name, limits[name.split('.')[2]] ?? null]));
}

export async function setResultLimits(shadow: Cluster, persistent: JsonObject): Promise<void> {
  await shadow.call('change cluster settings', 'PUT', '/_cluster/settings', { persistent });
}
