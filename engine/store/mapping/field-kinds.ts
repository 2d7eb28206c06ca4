import { stringifyJson, type JsonObject } from '../../common/index.ts';
import {
  aggregateMetricOf,
  dateFormat,
  DEFAULT_DATE_FORMAT,
  flattenedOf,
  histogramOf,
  parseIp,
  spatialValuesOf,
  toDateNanos,
  toDatetime,
  type DataType,
  type Value,
} from '../../types/index.ts';
import type { ValueOrder } from '../documents/column-writer.ts';
import { mappingError } from '../errors.ts';
import { flagOf, stringsOf, textOf } from '../json-members.ts';
import { flattenedReader, rangeLoader, rangeReader, vectorReader, type BoundType } from './compound-readers.ts';
import {
  floatReader,
  integerReader,
  longReader,
  readBoolean,
  readSourceText,
  readTerm,
  readText,
  readUnsignedLong,
  scaledFloatReader,
  type Reader,
} from './scalar-readers.ts';

export interface FieldContext {
  readonly path: string;
  readonly definition: JsonObject;
  readonly settings: JsonObject;
}

/** One `type` of the mapping language. */
export interface FieldKind {
  readonly type: DataType;
  /** What its column holds, if that is not what ES|QL reads. */
  readonly columnType?: DataType;
  /** What ES|QL reads, given what the column holds for a document. */
  readonly load?: (stored: never[]) => Value;
  /** That of its doc values. */
  readonly order: ValueOrder;
  /** What its definition may have, besides `type`, `fields`, `copy_to` and `meta`. Absent: not checked. */
  readonly parameters?: string;
  /** An object is one of its values, and so is an array of numbers. */
  readonly isStructured?: boolean;
  reader(context: FieldContext): Reader;
}

/** An option of the field, or else the index's default for it. */
export function inheritedOption({ definition, settings }: FieldContext, name: string): JsonObject[string] {
  return definition[name] ?? settings[`index.mapping.${name}`];
}

const coerces = (context: FieldContext): boolean => flagOf(inheritedOption(context, 'coerce'), true);

const STORAGE = 'index doc_values store';
const SCRIPTED = 'script on_script_error';
const NUMBER = `${STORAGE} ${SCRIPTED} coerce ignore_malformed null_value time_series_dimension time_series_metric`;
const DATE = `${STORAGE} ${SCRIPTED} format locale ignore_malformed null_value`;
const SPATIAL = `${STORAGE} ${SCRIPTED} ignore_malformed ignore_z_value null_value time_series_metric time_series_dimension coerce orientation`;
const TERMS = 'index_options norms similarity eager_global_ordinals';

function numberKind(type: DataType, reader: (coerce: boolean) => Reader): FieldKind {
  return { type, order: 'sorted', parameters: NUMBER, reader: (context) => reader(coerces(context)) };
}

function dateReader({ definition }: FieldContext, defaultFormat: string, narrow: (nanos: bigint) => bigint): Reader {
  const locale = textOf(definition.locale ?? 'en');
  const format = dateFormat(textOf(definition.format ?? defaultFormat), { locale });
  return (value) => narrow(format.parse(Number.isSafeInteger(value) ? String(value) : readText(value)));
}

const datetimeReader = (context: FieldContext): Reader => dateReader(context, DEFAULT_DATE_FORMAT, toDatetime);

const readIp: Reader = (value) => parseIp(readText(value));

function spatialKind(type: DataType): FieldKind {
  return {
    type,
    order: 'source',
    parameters: SPATIAL,
    isStructured: true,
    reader(context) {
      const wraps = flagOf(inheritedOption(context, 'ignore_malformed'), false);
      return (value) => spatialValuesOf(type, value, wraps);
    },
  };
}

function rangeKind(columnType: BoundType, boundReader: (context: FieldContext) => Reader): FieldKind {
  const reader = (context: FieldContext): Reader => rangeReader(context.path, columnType, boundReader(context));
  return { type: 'unsupported', columnType, order: 'source', isStructured: true, reader };
}

function scaledFloat(context: FieldContext): Reader {
  const factor = Number(context.definition.scaling_factor);
  if (context.definition.scaling_factor === undefined) throw mappingError('Field [scaling_factor] is required');
  if (!(factor > 0 && factor < Infinity))
    throw mappingError(`[scaling_factor] must be a positive number, got [${factor}]`);
  return scaledFloatReader(factor, coerces(context));
}

export function ignoreAboveOf(context: FieldContext): number {
  const otherwise = context.settings['index.mode'] === 'logsdb' ? 8191 : Infinity;
  return Number(inheritedOption(context, 'ignore_above') ?? otherwise);
}

const OPAQUE: FieldKind = {
  type: 'unsupported',
  columnType: 'keyword',
  order: 'source',
  isStructured: true,
  reader: () => (value) => stringifyJson(value),
};
const OPAQUE_TYPES =
  'annotated_text binary completion icu_collation_keyword join murmur3 percolator rank_feature rank_features rank_vectors search_as_you_type sparse_vector';

const KINDS: Record<string, FieldKind> = {
  ...Object.fromEntries(OPAQUE_TYPES.split(' ').map((name) => [name, OPAQUE])),
  boolean: {
    type: 'boolean',
    order: 'sorted',
    parameters: `${STORAGE} ${SCRIPTED} ignore_malformed null_value time_series_dimension`,
    reader: () => readBoolean,
  },
  byte: numberKind('integer', (coerce) => integerReader('byte', coerce)),
  short: numberKind('integer', (coerce) => integerReader('short', coerce)),
  integer: numberKind('integer', (coerce) => integerReader('integer', coerce)),
  long: numberKind('long', longReader),
  unsigned_long: numberKind('unsigned_long', () => readUnsignedLong),
  half_float: numberKind('double', (coerce) => floatReader('half_float', coerce)),
  float: numberKind('double', (coerce) => floatReader('float', coerce)),
  double: numberKind('double', (coerce) => floatReader('double', coerce)),
  scaled_float: { type: 'double', order: 'sorted', parameters: `${NUMBER} scaling_factor`, reader: scaledFloat },
  date: { type: 'datetime', order: 'sorted', parameters: DATE, reader: datetimeReader },
  date_nanos: {
    type: 'date_nanos',
    order: 'sorted',
    parameters: DATE,
    reader: (context) => dateReader(context, 'strict_date_optional_time_nanos||epoch_millis', toDateNanos),
  },
  keyword: {
    type: 'keyword',
    order: 'distinct',
    parameters: `${STORAGE} ${SCRIPTED} ${TERMS} ignore_above normalizer null_value split_queries_on_whitespace time_series_dimension`,
    reader: ({ definition }) =>
      flagOf(definition.doc_values, true) || flagOf(definition.store, false) ? readTerm : readSourceText,
  },
  constant_keyword: { type: 'keyword', order: 'distinct', parameters: 'value', reader: () => readText },
  wildcard: {
    type: 'keyword',
    order: 'distinct',
    parameters: 'ignore_above null_value doc_values',
    reader: () => readText,
  },
  text: {
    type: 'text',
    order: 'source',
    parameters: `index store ${TERMS} analyzer search_analyzer search_quote_analyzer fielddata fielddata_frequency_filter index_phrases index_prefixes position_increment_gap term_vector`,
    reader: ({ definition }) => (flagOf(definition.store, false) ? readText : readSourceText),
  },
  match_only_text: { type: 'text', order: 'source', parameters: '', reader: () => readSourceText },
  semantic_text: { type: 'text', order: 'source', reader: () => readText },
  token_count: { ...OPAQUE, type: 'integer' },
  ip: {
    type: 'ip',
    order: 'distinct',
    parameters: `${STORAGE} ${SCRIPTED} ignore_malformed null_value time_series_dimension`,
    reader: () => readIp,
  },
  version: { type: 'version', order: 'distinct', parameters: '', reader: () => readText },
  geo_point: spatialKind('geo_point'),
  geo_shape: spatialKind('geo_shape'),
  point: spatialKind('cartesian_point'),
  shape: spatialKind('cartesian_shape'),
  aggregate_metric_double: {
    type: 'aggregate_metric_double',
    order: 'sorted',
    parameters: 'metrics default_metric ignore_malformed time_series_metric',
    isStructured: true,
    reader:
      ({ definition }) =>
      (value) =>
        aggregateMetricOf(value, stringsOf(definition.metrics)),
  },
  dense_vector: {
    type: 'dense_vector',
    order: 'source',
    isStructured: true,
    reader: ({ path, definition }) => vectorReader(path, definition),
  },
  flattened: {
    ...OPAQUE,
    type: 'flattened',
    load: flattenedOf,
    order: 'distinct',
    reader: (context) => flattenedReader(ignoreAboveOf(context), context.definition.null_value?.toString()),
  },
  ...Object.fromEntries(
    (['histogram', 'tdigest', 'exponential_histogram'] as const).map((type): [string, FieldKind] => [
      type,
      { ...OPAQUE, type, reader: () => (value) => histogramOf(type, value) },
    ]),
  ),
  integer_range: rangeKind('integer', (context) => integerReader('integer', coerces(context))),
  long_range: rangeKind('long', (context) => longReader(coerces(context))),
  float_range: rangeKind('double', (context) => floatReader('float', coerces(context))),
  double_range: {
    ...rangeKind('double', (context) => floatReader('double', coerces(context))),
    type: 'double_range',
    load: rangeLoader('double'),
  },
  date_range: { ...rangeKind('datetime', datetimeReader), type: 'date_range', load: rangeLoader('datetime') },
  ip_range: rangeKind('ip', () => readIp),
};

export function fieldKind(mappingType: string): FieldKind | undefined {
  return Object.hasOwn(KINDS, mappingType) ? KINDS[mappingType] : undefined;
}
