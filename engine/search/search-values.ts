import type { Block } from '../columns/index.ts';
import type { FieldView, IndexView } from '../store/index.ts';
import { responseName, type DataType } from '../types/index.ts';
import { searchFullText, type FullTextCall } from './search-full-text.ts';
import type { SearchContext } from './shard.ts';

/** Says which rows match, for values that no index holds. They are searched as a field of their type would be. */
export function searchValues(values: Block, type: DataType, call: FullTextCall, context: SearchContext): Uint8Array {
  const mappingType = responseName(type);
  const field: FieldView = { name: 'value', type, mappingType, mapping: { type: mappingType } };
  const index: IndexView = {
    name: '',
    mode: 'standard',
    settings: {},
    length: values.length,
    fields: new Map([[field.name, field]]),
    objects: new Set(),
    nested: new Set(),
    aliasFilters: [],
    column: () => values,
    indexed: () => values,
    metadata: () => values,
  };
  return searchFullText(index, { ...call, field: field.name, options: { lenient: false } }, context).matched;
}
