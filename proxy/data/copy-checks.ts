import { Incomparable } from '../incomparable.ts';
import { numberAt, objectAt, pathTo, unlessRefused, type Cluster } from './cluster.ts';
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
  if (queries.length === 0) return;
  const filters = Object.fromEntries(queries.entries());
  const body = { size: 0, aggs: { fields: { filters: { filters } } } };
  const found = await primary.call('count values', 'POST', pathTo(name, '/_search'), body);
  for (const [position, query] of queries.entries()) {
    const count = numberAt(found, 'aggregations', 'fields', 'buckets', `${position}`, 'doc_count');
    if (count === fingerprint.count) continue;
    const copied = await unlessRefused(shadow.call('count values', 'POST', pathTo(name, '/_count'), { query }));
    if (numberAt(copied, 'count') > count) {
      throw new Incomparable(`documents in [${name}] are older than the mapping of [${query.exists.field}]`);
    }
  }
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
