/** A `date_period`, in the three parts that Java keeps apart. */
export interface Period {
  readonly years: number;
  readonly months: number;
  readonly days: number;
}

/**
 * One value in memory.
 *
 * | Type | Held as |
 * |---|---|
 * | boolean | boolean |
 * | integer, double | number |
 * | long, unsigned_long | bigint |
 * | datetime, date_nanos | bigint: milliseconds, nanoseconds since the epoch |
 * | time_duration | bigint: nanoseconds |
 * | date_period | Period |
 * | keyword, text, version | string |
 * | ip | string: its 16 bytes as 32 lower-case hex digits |
 * | spatial types | string: WKT as Elasticsearch prints it |
 * | geohash, geotile, geohex | bigint |
 * | date_range, double_range | string: the bounds as they are held, with `..` between |
 * | _source, flattened, aggregate_metric_double, histograms | string: JSON |
 * | dense_vector | a list of numbers, one for each dimension |
 *
 * Counters are held as their base type.
 */
export type Scalar = boolean | number | bigint | string | Period;

/** What one row holds in one column. Read from a block, a list has at least two values. */
export type Value = Scalar | readonly Scalar[] | null;

export function isList(value: Value): value is readonly Scalar[] {
  return Array.isArray(value);
}

export function toList(value: Value): readonly Scalar[] {
  if (value === null) return [];
  return isList(value) ? value : [value];
}
