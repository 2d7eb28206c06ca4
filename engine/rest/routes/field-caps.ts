import { matchesAnyWildcard, unsupported, type JsonObject } from '../../common/index.ts';
import { familyOf, flagOf, stringsOf, textOf, validationFailed, type StoredIndex } from '../../store/index.ts';
import { bodyObject } from '../body.ts';
import { flagParam, listParam, route, type Call, type Reply } from '../call.ts';
import { targetIndices } from './targets.ts';

interface Capability {
  readonly type: string;
  readonly searchable: boolean;
  readonly aggregatable: boolean;
}

const CONTAINERS = ['object', 'nested', 'passthrough', 'unmapped'];

function capabilityOf(definition: JsonObject): Capability {
  const type = familyOf(textOf(definition.type ?? 'object'));
  if (CONTAINERS.includes(type)) return { type, searchable: false, aggregatable: false };
  const hasDocValues = type !== 'text' && flagOf(definition.doc_values, type !== 'binary');
  const searchable = type !== 'binary' && (hasDocValues || flagOf(definition.index, true));
  return { type, searchable, aggregatable: hasDocValues || flagOf(definition.fielddata, false) };
}

/** The fields that the patterns name, and the objects above them. */
function capabilitiesOf({ mapping }: StoredIndex, patterns: readonly string[]): Map<string, Capability> {
  const definitions = new Map([
    ...mapping.nodes().map(({ path, definition }) => [path, definition] as const),
    ...mapping.runtime,
  ]);
  const all = [...definitions].map(([path, definition]): [string, Capability] => [
    path,
    capabilityOf(definition.type === 'alias' ? (definitions.get(textOf(definition.path)) ?? {}) : definition),
  ]);
  const leaves = all.filter(([path, { type }]) => !CONTAINERS.includes(type) && matchesAnyWildcard(patterns, path));
  const above = all.filter(
    ([path, { type }]) => CONTAINERS.includes(type) && leaves.some(([leaf]) => leaf.startsWith(`${path}.`)),
  );
  return new Map([...above, ...leaves]);
}

function fieldJson(inIndices: readonly (Capability & { readonly index: string })[]): JsonObject {
  const types = [...new Set(inIndices.map(({ type }) => type))];
  const entries = types.map((type) => {
    const own = inIndices.filter((capability) => capability.type === type);
    const lacking = (ability: 'searchable' | 'aggregatable'): string[] | undefined => {
      const indices = own.filter((capability) => !capability[ability]).map(({ index }) => index);
      return indices.length > 0 && indices.length < own.length ? indices : undefined;
    };
    const json = {
      type,
      metadata_field: false,
      searchable: own.every(({ searchable }) => searchable),
      aggregatable: own.every(({ aggregatable }) => aggregatable),
      indices: types.length > 1 ? own.map(({ index }) => index) : undefined,
      non_searchable_indices: lacking('searchable'),
      non_aggregatable_indices: lacking('aggregatable'),
    };
    return [type, json];
  });
  return Object.fromEntries(entries);
}

function fieldCaps(call: Call): Reply {
  const body = bodyObject(call);
  const patterns = [...listParam(call, 'fields'), ...stringsOf(body.fields)];
  if (patterns.length === 0) throw validationFailed(['no fields specified']);
  const option = ['index_filter', 'runtime_mappings', 'types', 'filters'].find(
    (name) => name in body || call.params.has(name),
  );
  if (option) throw unsupported(`[${option}] in [_field_caps]`);
  const indices = targetIndices(call).map((index) => ({ index: index.name, fields: capabilitiesOf(index, patterns) }));
  const unmapped = flagParam(call, 'include_unmapped') ? capabilityOf({ type: 'unmapped' }) : undefined;
  const fields = [...new Set(indices.flatMap(({ fields }) => [...fields.keys()]))].map((name) => {
    const inIndices = indices.flatMap(({ index, fields }) => {
      const capability = fields.get(name) ?? unmapped;
      return capability ? [{ ...capability, index }] : [];
    });
    return [name, fieldJson(inIndices)];
  });
  return { json: { indices: indices.map(({ index }) => index), fields: Object.fromEntries(fields) } };
}

export const fieldCapsRoutes = [route('GET POST', '/_field_caps /{index}/_field_caps', fieldCaps)];
