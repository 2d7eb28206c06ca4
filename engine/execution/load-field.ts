import { Block, blockOf } from '../columns/index.ts';
import { unsupported } from '../common/index.ts';
import { runtimeReader, type IndexView } from '../store/index.ts';
import type { DataType } from '../types/index.ts';

/** An index that lacks the field, or has it with another type, gives nulls. */
export function loadField(index: Pick<IndexView, 'fields' | 'length' | 'column'>, name: string, type: DataType): Block {
  const field = index.fields.get(name);
  if (field?.type !== type || type === 'unsupported') return Block.ofNulls(index.length);
  if (field.unsupportedMapping) throw unsupported(`${field.unsupportedMapping} on the field [${name}]`);
  return index.column(name);
}

/** What `_source` has for a field that the index does not map, as keywords. */
export function loadUnmapped(index: IndexView, name: string): Block {
  const parent = [...index.fields.values()].find(
    (it) => it.mappingType === 'flattened' && name.startsWith(`${it.name}.`),
  );
  if (parent) throw unsupported(`the subfield [${name}] of a flattened field`);
  const read = runtimeReader({ name, type: 'keyword', mappingType: 'keyword', mapping: { type: 'keyword' } });
  const sources = index.metadata('_source');
  return blockOf(
    'keyword',
    Array.from({ length: index.length }, (_, row) => sources.list(row).flatMap((it) => read(it as string))),
  );
}
