import type { JsonObject } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import { arrayAt, numberAt, objectAt, pathTo, unlessRefused, type Cluster } from './cluster.ts';
import { leafFields } from './definitions.ts';
import type { IndexState } from './state.ts';

/** A `filters` aggregation takes no more than a `bool` query does. */
const MAX_CHECKED_FIELDS = 500;

const RESULT_LIMITS = ['esql.query.result_truncation_default_size', 'esql.query.result_truncation_max_size'];

/**
 * A field that was mapped after a document was indexed has no value for it, although a copy made from `_source` has.
 * Nothing in the mapping tells of that history.
 */
export async function checkFieldsWereIndexed(
  primary: Cluster,
  shadow: Cluster,
  { definition: { name, mappings }, fingerprint }: IndexState,
  usesField: (name: string) => boolean,
): Promise<void> {
  const queries = leafFields(mappings)
    .filter(([field, { type, index, doc_values: hasDocValues }]) => {
      const isSearchable = index !== false && hasDocValues !== false && type !== 'binary';
      return isSearchable && usesField(field);
    })
    .slice(0, MAX_CHECKED_FIELDS)
    .map(([field]) => ({ exists: { field } }));
  const counts = await countEach(primary, name, queries);
  for (const [position, query] of queries.entries()) {
    if (counts[position] === fingerprint.count) continue;
    if ((await countOne(shadow, name, query)) > counts[position]) {
      throw new Incomparable(`documents in [${name}] are older than the mapping of [${query.exists.field}]`);
    }
  }
}

async function countEach(cluster: Cluster, index: string, queries: readonly JsonObject[]): Promise<number[]> {
  if (queries.length === 0 || cluster.target.isStandIn) {
    return Promise.all(queries.map((query) => countOne(cluster, index, query)));
  }
  const body = { size: 0, aggs: { fields: { filters: { filters: queries } } } };
  const found = await cluster.call('count values', 'POST', pathTo(index, '/_search'), body);
  return arrayAt(found, 'aggregations', 'fields', 'buckets').map((bucket) => numberAt(bucket, 'doc_count'));
}

async function countOne(cluster: Cluster, index: string, query: JsonObject): Promise<number> {
  return numberAt(
    await unlessRefused(cluster.call('count values', 'POST', pathTo(index, '/_count'), { query })),
    'count',
  );
}

/** They decide how many rows an answer has, and the text of a warning. */
export async function copyResultLimits(primary: Cluster, shadow: Cluster): Promise<void> {
  const path = '/_cluster/settings?include_defaults=true&filter_path=*.esql.query.result_truncation_*';
  const levels = await unlessRefused(primary.call('read cluster settings', 'GET', path));
  const limits = Object.assign(
    {},
    ...['defaults', 'persistent', 'transient'].map((level) => objectAt(levels, level, 'esql', 'query')),
  ) as Record<string, string | undefined>;
  const persistent = Object.fromEntries(RESULT_LIMITS.map((name) => [name, limits[name.split('.')[2]] ?? null]));
  await shadow.call('change cluster settings', 'PUT', '/_cluster/settings', { persistent });
}
