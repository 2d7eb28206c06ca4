import { isJsonArray, isJsonObject, JsonNumber, parseJsonKeepingNumbers, type Json } from '../common/index.ts';
import { isList, typeModule } from '../types/index.ts';
import type { IndexView } from './catalog.ts';
import { entriesOf, objectOf, textOf } from './json-members.ts';
import type { Mapping } from './mapping/index.ts';

/** Such an index may keep no `_source`, and rebuild one from its fields. Whether it does depends on the licence. */
export function mayHaveSyntheticSource({ root, settings }: Mapping): boolean {
  const mode = settings['index.mapping.source.mode'] ?? objectOf(root.definition._source).mode;
  if (mode !== undefined) return textOf(mode).toLowerCase() === 'synthetic';
  return settings['index.mode'] === 'logsdb' || settings['index.mode'] === 'time_series';
}

/** Whether a document is written just as it would be rebuilt, but for the order of its keys. */
export function equalsRebuiltSource(index: IndexView, row: number, source: string): boolean {
  const isKept = (json: Json, path: string): boolean => {
    const field = index.fields.get(path);
    if (!field) {
      const members = entriesOf(json);
      return (
        members.length > 0 &&
        members.every(([key, value]) => !key.includes('.') && isKept(value, path ? `${path}.${key}` : key))
      );
    }
    const value = index.column(path).get(row);
    if (value === null || isList(value) || isJsonArray(json) || isJsonObject(json) || field.mapping.format)
      return false;
    const cell = field.type === 'unsupported' ? null : typeModule(field.type).toCell(value);
    if (!(json instanceof JsonNumber)) return cell === json;
    return typeof cell === 'number'
      ? cell === Number(json) || cell === Math.fround(Number(json))
      : typeof cell === 'bigint' && String(cell) === json.value;
  };
  return isKept(parseJsonKeepingNumbers(source), '');
}
