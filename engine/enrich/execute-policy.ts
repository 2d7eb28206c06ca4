import { ElasticsearchError, illegalArgument, type JsonObject } from '../common/index.ts';
import { searchByDsl, type SearchContext } from '../search/index.ts';
import {
  indexNotFound,
  Mapping,
  StoredIndex,
  type EnrichPolicy,
  type EnrichView,
  type FieldView,
  type IndexSnapshot,
  type Store,
} from '../store/index.ts';
import { matcherOf } from './matchers.ts';

/** As Elasticsearch does it: the documents are indexed anew, under a mapping that keeps only each field's type. */
export function executePolicy(store: Store, name: string, policy: EnrichPolicy, context: SearchContext): EnrichView {
  const { indices, missing } = store.resolve(policy.indices, context.now);
  if (missing.length > 0) throw indexNotFound(missing[0]);
  const copy = new StoredIndex(`.enrich-${name}`, Mapping.of(mappingOf(name, policy, indices), {}), context.dialect);
  for (const index of indices) {
    const filter = [
      ...(policy.query ? [policy.query] : []),
      ...(index.aliasFilters.length > 0 ? [{ bool: { should: index.aliasFilters } }] : []),
    ];
    const matched = filter.length > 0 ? searchByDsl(index, { bool: { filter } }, context).matched : undefined;
    for (let row = 0; row < index.length; row++) {
      if (matched?.[row] === 0) continue;
      const { id, source } = index.document(row);
      copy.put(id, source);
    }
  }
  const data = copy.snapshot();
  const fieldOf = (field: string): FieldView => data.fields.get(field) ?? unmapped(field);
  const matchField = fieldOf(policy.matchField);
  return {
    name,
    type: policy.type,
    matchField,
    enrichFields: policy.enrichFields.filter((field) => field !== policy.matchField).map(fieldOf),
    match: matcherOf(policy.type, matchField, data.indexed(policy.matchField)),
    column: (field) => data.column(field),
  };
}

function unmapped(name: string): FieldView {
  return {
    name,
    type: 'unsupported',
    mappingType: 'object',
    mapping: {},
    unsupportedMapping: 'an enrich field that is an object, or has no single type',
  };
}

/** The definition of a field, if every index that has it agrees on it. */
function sharedDefinition(field: string, indices: readonly IndexSnapshot[]): JsonObject | undefined {
  const definitions = indices
    .map((index) => index.fields.get(field)?.mapping)
    .filter((mapping) => mapping !== undefined);
  const agree = definitions.every(
    ({ type, format }) => type === definitions[0].type && format === definitions[0].format,
  );
  if (definitions.length === 0 || !agree) return undefined;
  const kept = Object.entries(definitions[0]).filter(([key]) =>
    ['type', 'format', 'scaling_factor', 'metrics'].includes(key),
  );
  return Object.fromEntries(kept);
}

function mappingOf(name: string, policy: EnrichPolicy, indices: readonly IndexSnapshot[]): JsonObject {
  const { type, matchField } = policy;
  const lacking = indices.find((index) => !index.fields.has(matchField));
  if (lacking) {
    const reason = `Enrich policy execution for [${name}] failed while validating field mappings for index [${lacking.name}]`;
    const cause = { type: 'exception', reason: `Could not traverse mapping to field [${matchField}]` };
    throw new ElasticsearchError(500, 'exception', reason, { caused_by: cause });
  }
  const key =
    type === 'range' ? sharedDefinition(matchField, indices) : { type: type === 'match' ? 'keyword' : 'geo_shape' };
  if (!key || (type === 'range' && !String(key.type).endsWith('_range'))) {
    throw illegalArgument(`Field '${matchField}' does not have one range type in the indices of policy [${name}]`);
  }
  const fields = policy.enrichFields.map((field) => [field, sharedDefinition(field, indices)] as const);
  return { dynamic: false, properties: Object.fromEntries([...fields, [matchField, key]]) };
}
