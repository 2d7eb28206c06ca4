import type { Since } from '../dialect/index.ts';

/** The types of ES|QL, by the names that its error messages use. Small numerics are widened when they are loaded. */
export const DATA_TYPES = [
  'null',
  'boolean',
  'integer',
  'long',
  'unsigned_long',
  'double',
  'counter_integer',
  'counter_long',
  'counter_double',
  'keyword',
  'text',
  'datetime',
  'date_nanos',
  'date_period',
  'time_duration',
  'ip',
  'version',
  'geo_point',
  'geo_shape',
  'cartesian_point',
  'cartesian_shape',
  'geohash',
  'geotile',
  'geohex',
  'date_range',
  'double_range',
  'flattened',
  'histogram',
  'exponential_histogram',
  'tdigest',
  'aggregate_metric_double',
  'dense_vector',
  '_source',
  'unsupported',
] as const;

export type DataType = (typeof DATA_TYPES)[number];
export type Types = readonly DataType[];

/** The first release that reads a field of the type, or that knows a type which no field has. */
export const TYPES_SINCE: Partial<Record<DataType, Since>> = {
  date_nanos: '8.17',
  aggregate_metric_double: '9.2',
  dense_vector: '9.2',
  geohash: '9.2',
  geotile: '9.2',
  geohex: '9.2',
  histogram: '9.3',
  exponential_histogram: '9.3',
  tdigest: '9.3',
  date_range: '9.5',
  double_range: '9.5',
  flattened: '9.5',
};

export const WHOLE_NUMBERS: Types = ['integer', 'long', 'unsigned_long'];
export const SIGNED_NUMBERS: Types = ['double', 'integer', 'long'];
export const NUMBERS: Types = ['double', ...WHOLE_NUMBERS];
export const COUNTERS: Types = ['counter_integer', 'counter_long', 'counter_double'];
export const STRINGS: Types = ['keyword', 'text'];
export const DATES: Types = ['datetime', 'date_nanos'];
export const TEMPORAL_AMOUNTS: Types = ['date_period', 'time_duration'];
export const SPATIALS: Types = ['geo_point', 'geo_shape', 'cartesian_point', 'cartesian_shape'];
export const SORTABLES: Types = ['boolean', ...NUMBERS, ...STRINGS, ...DATES, 'ip', 'version'];
export const GRIDS: Types = ['geohash', 'geotile', 'geohex'];
export const RANGES: Types = ['date_range', 'double_range'];
/** The histograms that can be aggregated. A plain `histogram` must be converted first. */
export const DIGESTS: Types = ['exponential_histogram', 'tdigest'];
/** What an ordinary column can hold in every release. */
export const REPRESENTABLES: Types = [...SORTABLES, ...SPATIALS];
/** What the functions of multivalues take. */
export const LISTABLES: Types = [...REPRESENTABLES, ...GRIDS, 'flattened'];
/** What `==` takes. */
export const EQUATABLES: Types = [...LISTABLES, ...RANGES, ...DIGESTS, 'histogram'];

/** The name in a response's `columns`. */
export function responseName(type: DataType): string {
  return type === 'datetime' ? 'date' : type;
}

/** Functions give keyword where their input was text. */
export function withoutText(type: DataType): DataType {
  return type === 'text' ? 'keyword' : type;
}
