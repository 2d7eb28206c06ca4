import { ElasticsearchError, isJsonObject, unsupported, type Json, type JsonObject } from '../../common/index.ts';
import { entriesOf, errorJson, flagOf, listOf, textOf, type IndexSnapshot } from '../../store/index.ts';
import {
  MAX_INTEGER,
  MAX_LONG,
  MIN_INTEGER,
  MIN_LONG,
  SORTABLES,
  typeModule,
  type DataType,
  type Scalar,
} from '../../types/index.ts';
import { floatJson } from './fetch-fields.ts';

export interface Hit {
  readonly index: IndexSnapshot;
  readonly row: number;
  readonly score: number;
}

export interface SortKey {
  readonly field: string;
  readonly type: DataType;
  /** Its entry in the mapping. */
  readonly mapping?: JsonObject;
  readonly isDescending: boolean;
  readonly hasMissingFirst: boolean;
}

export function shardFailure(type: string, reason: string): ElasticsearchError {
  const cause = errorJson(new ElasticsearchError(400, type, reason));
  return new ElasticsearchError(400, 'search_phase_execution_exception', 'all shards failed', {
    root_cause: [cause],
    caused_by: cause,
  });
}

function sortTypeOf(field: string, indices: readonly IndexSnapshot[]): DataType {
  if (field === '_score' || field === '_doc') return field === '_score' ? 'double' : 'integer';
  const types = new Set(
    indices.map((index) => {
      const view = index.fields.get(field);
      if (!view && !field.startsWith('_'))
        throw shardFailure('query_shard_exception', `No mapping found for [${field}] in order to sort on`);
      if (view?.type !== 'text' || flagOf(view.mapping.fielddata, false))
        return view?.unsupportedMapping ? undefined : view?.type;
      throw shardFailure('illegal_argument_exception', `Fielddata is disabled on [${field}] in [${index.name}].`);
    }),
  );
  const [type] = types.size === 0 ? (['keyword'] as const) : types;
  if (types.size > 1 || !type || type === 'text' || !SORTABLES.includes(type))
    throw unsupported(`sorting a search by [${field}]`);
  return type;
}

export function sortKeysOf(sort: Json | undefined, indices: readonly IndexSnapshot[]): SortKey[] {
  const clauses = listOf(sort).flatMap((clause): [string, Json][] =>
    isJsonObject(clause) ? entriesOf(clause) : [[textOf(clause), {}]],
  );
  return clauses.map(([field, given]) => {
    const {
      order = field === '_score' ? 'desc' : 'asc',
      missing = '_last',
      ...others
    } = isJsonObject(given) ? given : { order: given };
    const [option] = missing === '_first' || missing === '_last' ? Object.keys(others) : ['missing'];
    if (option !== undefined) throw unsupported(`[${option}] in the sort of a search`);
    return {
      field,
      type: sortTypeOf(field, indices),
      mapping: indices[0]?.fields.get(field)?.mapping,
      isDescending: textOf(order).toLowerCase() === 'desc',
      hasMissingFirst: missing === '_first',
    };
  });
}

/** A multivalue counts as its least value when ascending, and as its greatest when descending. */
function sortValueOf({ index, row, score }: Hit, { field, type, isDescending }: SortKey): Scalar | undefined {
  if (field === '_score' || field === '_doc') return field === '_score' ? score : row;
  const module = typeModule(type);
  return index
    .column(field)
    .list(row)
    .sort((a, b) => module.compare(a, b))
    .at(isDescending ? -1 : 0);
}

const LONG_ENDS = [MIN_LONG, MAX_LONG];

/** A missing number sorts as the least or the greatest one. */
const MISSING: Partial<Record<DataType, readonly Json[]>> = {
  boolean: LONG_ENDS,
  integer: [MIN_INTEGER, MAX_INTEGER],
  long: LONG_ENDS,
  datetime: LONG_ENDS,
  date_nanos: [0, MAX_LONG],
  double: ['-Infinity', 'Infinity'],
};

export function sortsByFloat({ field, mapping }: SortKey): boolean {
  return field === '_score' || mapping?.type === 'float' || mapping?.type === 'half_float';
}

/** As a hit's `sort` shows it. */
export function sortJson(value: Scalar | undefined, key: SortKey): Json {
  const { type, isDescending, hasMissingFirst } = key;
  if (value === undefined) return MISSING[type]?.[Number(isDescending === hasMissingFirst)] ?? null;
  if (sortsByFloat(key)) return floatJson(value as number);
  if (typeof value === 'boolean') return Number(value);
  return typeof value === 'bigint' ? value : typeModule(type).toCell(value);
}

/** The hits from `start` up to `end`, each with its sort values. With `after`, only hits that sort after it count. */
export function sortedPage(
  hits: readonly Hit[],
  keys: readonly SortKey[],
  start: number,
  end: number,
  after?: readonly (Scalar | undefined)[],
): (Hit & { sort: Json[] })[] {
  const keyed = hits.map((hit) => ({ hit, values: keys.map((key) => sortValueOf(hit, key)) }));
  const compare = (
    a: Scalar | undefined,
    b: Scalar | undefined,
    { type, isDescending, hasMissingFirst }: SortKey,
  ): number => {
    if (a !== undefined && b !== undefined) return typeModule(type).compare(a, b) * (isDescending ? -1 : 1);
    return (Number(a === undefined) - Number(b === undefined)) * (hasMissingFirst ? -1 : 1);
  };
  const compareAll = (a: readonly (Scalar | undefined)[], b: readonly (Scalar | undefined)[]): number =>
    keys.reduce((order, key, i) => order || compare(a[i], b[i], key), 0);
  return keyed
    .filter(({ values }) => !after || compareAll(values, after) > 0)
    .sort((a, b) => compareAll(a.values, b.values))
    .slice(start, end)
    .map(({ hit, values }) => ({ ...hit, sort: values.map((value, i) => sortJson(value, keys[i])) }));
}
