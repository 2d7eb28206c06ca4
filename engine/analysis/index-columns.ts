import type { FieldView, IndexView } from '../store/index.ts';
import { compareNatively } from '../types/index.ts';
import type { Analysis } from './analysis.ts';
import { mentionedFields } from './mentioned-fields.ts';
import type { Column, FieldLoad } from '../plan/index.ts';

const INDICES_NAMED = 3;

/** Where a name is mapped, and as what: a field, or an object if `field` is missing. */
interface Occurrence {
  readonly index: string;
  readonly field?: FieldView;
}

function occurrences(indices: readonly IndexView[]): Map<string, Occurrence[]> {
  const byName = new Map<string, Occurrence[]>();
  const add = (name: string, occurrence: Occurrence): unknown =>
    byName.get(name)?.push(occurrence) ?? byName.set(name, [occurrence]);
  for (const index of indices) {
    for (const field of index.fields.values()) add(field.name, { index: index.name, field });
    for (const name of index.objects) add(name, { index: index.name });
  }
  return byName;
}

const NARROW_NUMBERS = ['byte', 'short', 'float', 'half_float', 'scaled_float'];

/** Indices conflict by the mapped type, so `short` and `integer` do, although both are read as integers. */
function mappedType({ field }: Occurrence): string {
  if (!field) return 'object';
  return NARROW_NUMBERS.includes(field.mappingType) ? field.mappingType : field.type;
}

function ambiguity(name: string, found: readonly Occurrence[], types: readonly string[]): string {
  const parts = types.map((type) => {
    const indices = found.filter((one) => mappedType(one) === type).map(({ index }) => index);
    const more = indices.length - INDICES_NAMED;
    const rest = more > 0 ? ` and [${more}] other ${more === 1 ? 'index' : 'indices'}` : '';
    return `[${type}] in [${indices.sort().slice(0, INDICES_NAMED).join(', ')}]${rest}`;
  });
  return `Cannot use field [${name}] due to ambiguities being mapped as [${types.length}] incompatible types: ${parts.join(', ')}`;
}

/** The type that ES|QL cannot read, of the field or of a parent that Elasticsearch looks up. */
function unreadableType(
  name: string,
  byName: ReadonlyMap<string, readonly Occurrence[]>,
  isLookedUp: (field: string) => boolean,
): string | undefined {
  const paths = name.split('.').map((_, index, parts) => parts.slice(0, index + 1).join('.'));
  for (const path of paths) {
    const field = byName.get(path)?.find(({ field }) => field?.type === 'unsupported')?.field;
    if (field && (path === name || isLookedUp(path))) return field.mappingType;
  }
  return undefined;
}

function fieldColumn(
  analysis: Analysis,
  name: string,
  found: readonly Occurrence[],
  unreadable: string | undefined,
): Column {
  if (unreadable !== undefined) {
    const message = `Cannot use field [${name}] with unsupported type [${unreadable}]`;
    return analysis.newColumn(name, 'unsupported', { unusable: { message, originalTypes: [unreadable] } });
  }
  const fields = found.flatMap(({ field }) => (field ? [field] : []));
  const types = [...new Set(found.map(mappedType))].sort();
  if (types.length === 1) return analysis.newColumn(name, fields[0].type, { field: name });
  const readAs = fields.length === found.length ? [...new Set(fields.map(({ type }) => type))] : undefined;
  return analysis.newColumn(name, 'unsupported', {
    unusable: { message: ambiguity(name, found, types), originalTypes: types },
    branches: readAs?.map((type) => analysis.newColumn(name, type, { field: name })),
  });
}

/** The fields of some indices as columns, sorted by name, and how to load them. */
export function indexColumns(
  analysis: Analysis,
  indices: readonly IndexView[],
): { columns: Column[]; loads: FieldLoad[] } {
  const byName = occurrences(indices);
  let knowledgeOf: ReturnType<typeof mentionedFields> | undefined;
  const isLookedUp = (field: string): boolean =>
    (knowledgeOf ??= mentionedFields(analysis.scope.query))(field) === 'all';
  const columns = [...byName]
    .sort(([a], [b]) => compareNatively(a, b))
    .flatMap(([name, found]) => {
      const unreadable = unreadableType(name, byName, isLookedUp);
      const isObject = found.every(({ field }) => !field);
      return isObject && unreadable === undefined ? [] : [fieldColumn(analysis, name, found, unreadable)];
    });
  for (const column of columns) analysis.loaded.add(column);
  const loads = columns.flatMap((column) => [column, ...(column.branches ?? [])]);
  return { columns, loads: loads.map((column) => ({ column, field: column.name })) };
}
