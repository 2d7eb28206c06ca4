import { isSince, type Dialect, type Since } from './releases.ts';

export interface Lifetime {
  readonly since?: Since;
  /** The first release that no longer has it. */
  readonly until?: Since;
}

/** All in which the releases differ, but for functions: a function's definition has its own `since`. */
export const FEATURES = {
  // Commands
  lookup_join: { since: '8.18' },
  lookup_join_multivalue_warning: { since: '9.1' },
  lookup_join_on_several_fields: { since: '9.2' },
  lookup_join_on_condition: { since: '9.2' },
  lookup_join_after_remote: { since: '9.2' },
  lookup_join_lost_order_warning: { since: '9.3' },
  sample: { since: '8.19' },
  change_point: { since: '8.19' },
  completion: { since: '8.19' },
  fork: { since: '9.1' },
  fork_limits_branches: { since: '9.1', until: '9.4' },
  inline_stats: { since: '9.2' },
  inline_stats_after_limit: { since: '9.3' },
  fuse: { since: '9.2' },
  fuse_takes_first_value: { since: '9.5' },
  rerank: { since: '9.2' },
  inference_options: { since: '9.2' },
  set: { since: '9.3' },
  unmapped_fields_load: { since: '9.4' },
  ts: { since: '9.2' },
  ts_groups_by_all: { since: '9.3' },
  ts_rate_interpolates: { since: '9.4' },
  ts_window_ends_with_bucket: { since: '9.5' },
  series_info: { since: '9.4' },
  parsing_commands: { since: '9.4' },
  ip_location: { since: '9.5' },
  limit_by: { since: '9.4' },
  mmr: { since: '9.4' },
  promql: { since: '9.4' },
  subquery_in_from: { since: '9.4' },
  views: { since: '9.4' },
  subquery_from_row: { since: '9.5' },
  in_subquery: { since: '9.5' },
  wildcard_of_no_index: { since: '9.4' },
  null_as_join_key: { since: '9.4' },
  runtime_match: { since: '9.5' },
  rename_by_assignment: { since: '8.19' },
  limit_by_param: { since: '8.19' },
  index_selectors: { since: '8.19' },
  grok_several_patterns: { since: '9.3' },
  extract_from_null: { since: '9.4' },
  metadata_in_brackets: { until: '9.0' },
  metadata_score: { since: '8.18' },
  later_metadata_fields: { since: '9.2' },

  // Expressions
  match_operator: { since: '8.17' },
  option_maps: { since: '8.18' },
  empty_map: { since: '9.2' },
  cast_to_date: { since: '8.18' },
  like_list: { since: '8.19' },
  rlike_list: { since: '9.2' },
  pattern_params: { since: '9.3' },
  name_params: { since: '8.19' },
  first_and_last: { since: '9.4' },
  functions_give_text: { until: '8.17' },
  intervals_of_several_units: { since: '8.19' },
  m_for_minutes: { since: '9.3' },
  bucket_takes_finest_fit: { since: '9.4' },
  bucket_takes_long_count: { since: '9.5' },
  centroid_of_shapes: { since: '9.4' },
  sum_of_null_has_no_type: { since: '9.4' },
  kql_value_lists: { since: '9.2' },
  qstr_boost: { since: '9.1' },

  // Types
  aggregate_metric_double_output: { since: '9.2' },
  cast_to_counter_or_gauge: { since: '9.5' },
  dates_widen_to_nanos: { since: '9.2' },

  // Requests and answers
  params_with_roles: { since: '8.18' },
  list_params: { since: '9.2' },
  partial_results: { since: '8.18' },
  load_counts: { since: '8.19' },
  original_types: { since: '8.19' },
  execution_metadata: { since: '9.3' },
  time_zone: { since: '9.4' },
  suggested_cast: { since: '9.1' },
  function_capabilities: { since: '9.2' },
} as const satisfies Record<string, Lifetime>;

export type Feature = keyof typeof FEATURES;

export function dialectHas(dialect: Dialect, feature: Feature): boolean {
  const { since, until }: Lifetime = FEATURES[feature];
  return isSince(dialect, since) && !(until && isSince(dialect, until));
}
