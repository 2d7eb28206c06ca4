import { isJsonArray, parseJsonKeepingNumbers, ValueFailure, type Json } from '../common/index.ts';
import { toList, type Scalar } from '../types/index.ts';
import type { FieldView } from './catalog.ts';
import { entriesOf } from './json-members.ts';
import { fieldKind } from './mapping/index.ts';

/** Whether the path is written with dots or as objects. */
function valuesAt(json: Json, path: string): Json[] {
  if (isJsonArray(json)) return json.flatMap((item) => valuesAt(item, path));
  if (path === '') return json === null ? [] : [json];
  return entriesOf(json).flatMap(([key, value]) =>
    `${path}.`.startsWith(`${key}.`) ? valuesAt(value, path.slice(key.length + 1)) : [],
  );
}

/** A runtime field without a script has what `_source` holds under its name, less the values that it cannot read. */
export function runtimeReader({ name, type, mappingType, mapping }: FieldView): (source: string) => Scalar[] {
  const read = fieldKind(mappingType)?.reader({
    path: name,
    definition: { ...mapping, doc_values: false },
    settings: {},
  });
  const readLeniently = (value: Json): readonly Scalar[] => {
    try {
      return toList(read?.(value) ?? null);
    } catch (failure) {
      if (failure instanceof ValueFailure) return [];
      throw failure;
    }
  };
  return (source) => {
    const values = valuesAt(parseJsonKeepingNumbers(source), name).flatMap(readLeniently);
    return type === 'boolean' ? values.sort() : values;
  };
}
