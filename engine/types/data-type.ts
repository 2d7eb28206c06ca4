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
  'aggregate_metric_double',
  'dense_vector',
  '_source',
  'unsupported',
] as const;

export type DataType = (typeof DATA_TYPES)[number];
export type Types = readonly DataType[];

export const WHOLE_NUMBERS: Types = ['integer', 'long', 'unsigned_long'];
export const SIGNED_NUMBERS: Types = ['double', 'integer', 'long'];
export const NUMBERS: Types = ['double', ...WHOLE_NUMBERS];
export const COUNTERS: Types = ['counter_integer', 'counter_long', 'counter_double'];
export const STRINGS: Types = ['keyword', 'text'];
export const DATES: Types = ['datetime', 'date_nanos'];
export const TEMPORAL_AMOUNTS: Types = ['date_period', 'time_duration'];
export const SPATIALS: Types = ['geo_point', 'geo_shape', 'cartesian_point', 'cartesian_shape'];
export const SORTABLES: Types = ['boolean', ...NUMBERS, ...STRINGS, ...DATES, 'ip', 'version'];
/** What an ordinary column can hold. */
export const REPRESENTABLES: Types = [...SORTABLES, ...SPATIALS];

/** The name in a response's `columns`. */
export function responseName(type: DataType): string {
  return type === 'datetime' ? 'date' : type;
}

/** Functions give keyword where their input was text. */
export function withoutText(type: DataType): DataType {
  return type === 'text' ? 'keyword' : type;
}
