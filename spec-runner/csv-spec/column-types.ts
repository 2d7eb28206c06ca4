const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  integer: ['i', 'short', 'byte'],
  long: ['l'],
  unsigned_long: ['ul'],
  double: ['d'],
  keyword: ['k', 's', 'string'],
  text: ['txt', 'semantic_text'],
  boolean: ['bool'],
  date: ['datetime', 'dt'],
  version: ['v'],
  null: ['n'],
  float: ['counter_float'],
};

const OTHER_TYPES = `half_float scaled_float counter_integer counter_long counter_double date_nanos ip ip_range
  integer_range double_range date_range geo_point geo_shape cartesian_point cartesian_shape geohash geotile geohex
  aggregate_metric_double exponential_histogram histogram tdigest flattened
  _tsid dense_vector date_period time_duration _source unsupported`.split(/\s+/);

const TYPES = new Map([
  ...Object.entries(SPELLINGS).flatMap(([type, others]) => [type, ...others].map((name) => [name, type] as const)),
  ...OTHER_TYPES.map((type) => [type, type] as const),
]);

/** The type that a spelling in a header stands for. */
export function typeNamed(spelling: string): string | undefined {
  return TYPES.get(spelling.toLowerCase());
}

export function isTypeName(spelling: string): boolean {
  return typeNamed(spelling) !== undefined;
}

/** A response has no narrow floats. In a spec they say how the numbers of the column are to be rounded. */
export function responseType(type: string): string {
  return type.endsWith('float') ? 'double' : type;
}
