import type { AnswerColumn, JsonObject } from '../../common/index.ts';
import { dialectHas, type Dialect } from '../../dialect/index.ts';
import { filledColumns, onlyColumns, withJavaDoubles } from './cells.ts';
import type { FinishedQuery } from './exchange.ts';

export function resultJson(query: FinishedQuery, dropsNullColumns: boolean, dialect: Dialect): JsonObject {
  const { result, body } = query;
  const table = dropsNullColumns ? onlyColumns(result, filledColumns(result)) : result;
  const rows = withJavaDoubles(table);
  const describe = (columns: readonly AnswerColumn[]): JsonObject[] =>
    columns.map((column) => columnJson(column, dialect));
  return {
    ...(dialectHas(dialect, 'load_counts') && {
      documents_found: result.documentsFound,
      values_loaded: result.valuesLoaded,
    }),
    took: Math.floor(query.tookNanos / 1e6),
    is_partial: dialectHas(dialect, 'partial_results') ? (result.partial ?? false) : undefined,
    all_columns: dropsNullColumns ? describe(result.columns) : undefined,
    columns: describe(table.columns),
    values: body.columnar && rows.length > 0 ? table.columns.map((_, i) => rows.map((row) => row[i])) : rows,
    _clusters: body.includesExecutionMetadata ? clustersJson(query) : undefined,
    profile: body.profile ? profileJson(query) : undefined,
  };
}

function columnJson({ name, type, originalTypes }: AnswerColumn, dialect: Dialect): JsonObject {
  if (!originalTypes || !dialectHas(dialect, 'original_types')) return { name, type };
  return {
    name,
    type,
    original_types: originalTypes,
    suggested_cast: dialectHas(dialect, 'suggested_cast') ? suggestedCast(originalTypes) : undefined,
  };
}

const CASTABLE_TYPES = new Set(
  `aggregate_metric_double boolean byte cartesian_point cartesian_shape date date_nanos datetime double float geo_point geo_shape
  half_float integer ip keyword long scaled_float short text unsigned_long version`.split(/\s+/),
);

/** The type that all of a union's types can be cast to. */
function suggestedCast(types: readonly string[]): string | undefined {
  const allAre = (pattern: RegExp): boolean => types.every((type) => pattern.test(type));
  if (!types.every((type) => CASTABLE_TYPES.has(type))) return undefined;
  if (allAre(/^date/)) return 'date_nanos';
  const isMetric = types.includes('aggregate_metric_double') && allAre(/double|float|long|integer|short|byte/);
  return isMetric ? 'aggregate_metric_double' : 'keyword';
}

function clustersJson({ result, tookNanos }: FinishedQuery): JsonObject {
  const _shards = { total: result.shards, successful: result.shards, skipped: 0, failed: 0 };
  const local = { status: 'successful', indices: result.patterns.join(), took: Math.floor(tookNanos / 1e6), _shards };
  return { total: 1, successful: 1, running: 0, skipped: 0, partial: 0, failed: 0, details: { '(local)': local } };
}

/** In the shape of Elasticsearch's, with one driver. */
function profileJson({ result, startMillis, tookNanos }: FinishedQuery): JsonObject {
  const tookMillis = Math.floor(tookNanos / 1e6);
  const span = { start_millis: startMillis, stop_millis: startMillis + tookMillis, took_nanos: tookNanos };
  const operators = result.profile.map(({ operator, rowsOut, nanos }) => ({
    operator,
    status: { rows_emitted: rowsOut, process_nanos: Math.round(nanos) },
  }));
  const loads = { documents_found: result.documentsFound, values_loaded: result.valuesLoaded };
  return {
    query: { ...span, took_millis: tookMillis },
    drivers: [{ task_description: 'single', ...span, ...loads, operators }],
  };
}
