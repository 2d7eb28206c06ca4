import { Block, blockOf } from '../columns/index.ts';
import { stringifyJson, unsupported, type Json } from '../common/index.ts';
import { flagOf, runtimeReader, type FieldView, type IndexView } from '../store/index.ts';
import { compareNatively, typeModule, type DataType } from '../types/index.ts';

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

/** For each document, the dimensions of its time series as JSON, with sorted keys. */
export function loadDimensions(index: IndexView): Block {
  const isMarked = ({ mapping }: FieldView): boolean => flagOf(mapping.time_series_dimension, false);
  const fields = [...index.fields.values()].filter(isMarked).sort((a, b) => compareNatively(a.name, b.name));
  const parts = fields.map(({ name, type }) => {
    if (type === 'unsupported' || type === 'flattened')
      throw unsupported(`the dimension [${name}], which is not a single field,`);
    return { name, block: loadField(index, name, type), module: typeModule(type) };
  });
  const seriesAt = (_: unknown, row: number): string => {
    const entries = parts.flatMap(({ name, block, module }): [string, Json][] => {
      const cells = block.list(row).map((value) => module.toCell(value));
      return cells.length === 0 ? [] : [[name, cells.length === 1 ? cells[0] : cells]];
    });
    return stringifyJson(Object.fromEntries(entries));
  };
  return blockOf('keyword', Array.from({ length: index.length }, seriesAt));
}
