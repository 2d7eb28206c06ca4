// What 9.x added and the engine lacks. Knowing the names keeps a query that uses one from looking like a mistake.
import type { FunctionDefinition } from '../definition.ts';

const OVER_TIME = 'absent avg count count_distinct first last max min percentile present stddev sum variance';

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    OVER_TIME.split(' ').map((name) => [`${name}_over_time`, 'An aggregate over the samples of each time series.']),
  ),
  delta: 'The change of a gauge within a time window.',
  deriv: 'The slope of a gauge within a time window.',
  idelta: 'The change between the last two samples of a gauge.',
  increase: 'The growth of a counter within a time window.',
  irate: 'The rate of a counter between its last two samples.',
  rate: 'The growth of a counter for each second.',
  tbucket: 'Groups by buckets of `@timestamp`.',
  trange: 'Whether `@timestamp` lies in a range.',
  tstep: 'Groups by steps of `@timestamp`.',
  without: 'Groups time series by all dimensions but some.',
  embedding: 'The embedding of an input, from an inference endpoint.',
  text_embedding: 'The embedding of a text, from an inference endpoint.',
  chunk: 'Splits a text into passages.',
  top_snippets: 'The passages of a text that best match a query.',
  decay: 'A score that falls with the distance from an origin.',
  v_magnitude: 'The length of a vector.',
  date_unit_count: 'How many of one unit of time a larger one holds.',
  field_extract: 'Reads a key of a flattened field.',
  network_direction: 'The direction of traffic between two addresses.',
  range_contains: 'Whether a range holds a value or another range.',
  range_intersects: 'Whether two ranges overlap.',
  range_max: 'The end of a range.',
  range_min: 'The start of a range.',
  range_within: 'Whether a value or a range lies in a range.',
  to_counter: 'Converts a number to a counter.',
  to_date_range: 'Converts to a `date_range`.',
  to_double_range: 'Converts to a `double_range`.',
  to_exponential_histogram: 'Converts to an `exponential_histogram`.',
  to_gauge: 'Converts a counter to a number.',
  to_geohash: 'Converts to a `geohash`.',
  to_geohex: 'Converts to a `geohex`.',
  to_geotile: 'Converts to a `geotile`.',
  to_range: 'Makes a range of two bounds.',
  to_tdigest: 'Converts to a `tdigest`.',
  to_text: 'Converts to `text`.',
};

export const unsupportedFamily: readonly FunctionDefinition[] = Object.entries(DESCRIPTIONS).map(
  ([name, description]) => ({ kind: 'unsupported', since: '9.2', name, description }),
);
