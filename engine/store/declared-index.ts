import { isSince, type Dialect } from '../dialect/index.ts';
import { TYPES_SINCE } from '../types/index.ts';
import type { FieldView, IndexView } from './catalog.ts';
import { familyOf } from './field-views.ts';
import { fieldKind } from './mapping/index.ts';

/** An index of which only the mapped type of each field is known. A query can be analysed on it, and not run. */
export function declaredIndex(name: string, types: Iterable<readonly [string, string]>, dialect: Dialect): IndexView {
  const fields = new Map<string, FieldView>();
  for (const [field, mapped] of types) {
    const kind = fieldKind(mapped)?.type ?? 'unsupported';
    const type = isSince(dialect, TYPES_SINCE[kind]) ? kind : 'unsupported';
    fields.set(field, { name: field, type, mappingType: familyOf(mapped), mapping: { type: mapped } });
  }
  const noValues = (): never => {
    throw new Error(`the index [${name}] is only declared`);
  };
  return {
    name,
    mode: 'standard',
    settings: {},
    length: 0,
    fields,
    objects: new Set(),
    nested: new Set(),
    aliasFilters: [],
    column: noValues,
    indexed: noValues,
    metadata: noValues,
  };
}
