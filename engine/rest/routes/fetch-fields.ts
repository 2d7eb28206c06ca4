// The `fields` option: values in the order of the source, as the mapping reads them.
import {
  illegalArgument,
  isJsonArray,
  isJsonObject,
  JsonNumber,
  matchesWildcard,
  parseJsonKeepingNumbers,
  stringifyJson,
  unsupported,
  type Json,
  type JsonObject,
} from '../../common/index.ts';
import {
  entriesOf,
  flagOf,
  listOf,
  normalizerOf,
  runtimeReader,
  textOf,
  type FieldView,
  type IndexSnapshot,
} from '../../store/index.ts';
import {
  dateFormat,
  DATES,
  DEFAULT_DATE_FORMAT,
  failingRequest,
  printFloat,
  SORTABLES,
  typeModule,
  type Scalar,
} from '../../types/index.ts';

export interface FieldWish {
  readonly pattern: string;
  readonly format?: string;
  readonly includesUnmapped: boolean;
}

export function fieldWishesOf(fields: Json | undefined): FieldWish[] {
  return listOf(fields).map((wish) => {
    const { field, format, include_unmapped: unmapped } = isJsonObject(wish) ? wish : ({ field: wish } as JsonObject);
    if (typeof field !== 'string') throw illegalArgument('[fields] takes names, or objects with a [field]');
    return { pattern: field, format: format ? textOf(format) : undefined, includesUnmapped: flagOf(unmapped, false) };
  });
}

export function floatJson(value: number): Json {
  return new JsonNumber(printFloat(value));
}

function leavesOf(json: Json, path: string, leaves = new Map<string, Json[]>()): Map<string, Json[]> {
  if (isJsonArray(json)) for (const item of json) leavesOf(item, path, leaves);
  else if (isJsonObject(json))
    for (const [key, value] of entriesOf(json)) leavesOf(value, path ? `${path}.${key}` : key, leaves);
  else (leaves.get(path) ?? leaves.set(path, []).get(path))?.push(json);
  return leaves;
}

const isWithin = (path: string, parent: string): boolean => `${path}.`.startsWith(`${parent}.`);

function printerOf({ name, type, mappingType, mapping }: FieldView, format?: string): (value: Scalar) => Json {
  if (DATES.includes(type)) {
    const usual = type === 'date_nanos' ? 'strict_date_optional_time_nanos' : DEFAULT_DATE_FORMAT;
    const { print } = failingRequest(() => dateFormat(format ?? textOf(mapping.format ?? usual)));
    return (value) => print((value as bigint) * (type === 'datetime' ? 1_000_000n : 1n));
  }
  if (format) throw illegalArgument(`Field [${name}] of type [${mappingType}] doesn't support formats.`);
  if (mappingType === 'float' || mappingType === 'half_float') return (value) => floatJson(value as number);
  return (value) => typeModule(type).toCell(value);
}

/** An alias has the source of its target, and a multi-field that of its parent. */
function sourcePathOf({ fields }: IndexSnapshot, name: string): string {
  const target = fields.get(name)?.indexedKey ?? name;
  const parent = target.slice(0, Math.max(0, target.lastIndexOf('.')));
  return fields.get(parent)?.mapping.fields ? parent : target;
}

/** The index has no repeats and an order of its own, but knows what was ignored, or put in place of a null. */
function valuesOf(index: IndexSnapshot, row: number, view: FieldView, leaves: ReadonlyMap<string, Json[]>): Scalar[] {
  const indexed = new Set(index.indexed(view.name).list(row));
  if (indexed.size === 0) return [];
  const path = sourcePathOf(index, view.name);
  const copied = [...index.fields.values()].filter(
    ({ name, indexedKey, mapping }) => name === indexedKey && listOf(mapping.copy_to).includes(path),
  );
  const read = runtimeReader({ ...view, name: 'value' });
  const { normalizer } = view.mapping;
  const normalize = normalizer ? normalizerOf(textOf(normalizer), view.name, index.settings) : undefined;
  const written = [path, ...copied.map(({ name }) => name)]
    .flatMap((name) => leaves.get(name) ?? [])
    .flatMap((value) => read(stringifyJson({ value })))
    .map((value) => normalize?.(value as string) ?? value);
  return [
    ...written.filter((value) => indexed.has(value)),
    ...[...indexed].filter((value) => !written.includes(value)),
  ];
}

/** Undefined if the document has none of them. */
export function fetchFields(index: IndexSnapshot, row: number, wishes: readonly FieldWish[]): JsonObject | undefined {
  if (wishes.length === 0) return undefined;
  const { source } = index.document(row);
  const leaves = leavesOf(parseJsonKeepingNumbers(source), '');
  const isWritten = (parent: string): boolean =>
    [...leaves].some(([path, values]) => isWithin(path, parent) && values.some((value) => value !== null));
  const found = new Map<string, Json[]>();
  for (const { pattern, format, includesUnmapped } of wishes) {
    if (pattern.startsWith('_') && !index.fields.has(pattern)) throw unsupported(`[${pattern}] in [fields]`);
    for (const view of index.fields.values()) {
      const isReadable = SORTABLES.includes(view.type) && !view.unsupportedMapping;
      if (!isReadable && isWithin(pattern, view.name)) throw unsupported(`[${pattern}] in [fields]`);
      if (!matchesWildcard(pattern, view.name)) continue;
      if (isReadable) found.set(view.name, valuesOf(index, row, view, leaves).map(printerOf(view, format)));
      else if (view.indexedKey === undefined || isWritten(sourcePathOf(index, view.name)))
        throw unsupported(`the field [${view.name}] of type [${view.mappingType}] in [fields]`);
    }
    for (const [path, values] of leaves) {
      if (!matchesWildcard(pattern, path) || index.fields.has(path)) continue;
      if ([...index.nested].some((parent) => isWithin(path, parent)))
        throw unsupported(`the nested field [${path}] in [fields]`);
      if (includesUnmapped) found.set(path, values);
    }
  }
  const entries = [...found].filter(([, values]) => values.some((value) => value !== null));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
