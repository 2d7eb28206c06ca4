import { isSince, RELEASES, type Dialect, type Release } from './releases.ts';

/**
 * What `GET /_capabilities` confirms for `/_query`, by the release that added it. Those of 8.16 and 8.19 are as the
 * real nodes give them, but for the commands that need a paid licence or a model.
 */
const ADDED: Partial<Record<Release, string>> = {
  '8.16': `
    add_limit_inside_mv_expand agg_max_min_boolean_support agg_max_min_ip_support agg_max_min_string_support agg_top
    agg_top_boolean_support agg_top_ip_support agg_top_string_support agg_weighted_avg async_query_status_headers
    bucket_inclusive_upper_bound bucket_whole_number_as_span case_mv cast_string_literal_to_temporal_amount
    casting_operator combine_binary_comparisons combine_disjunctive_cidrmatches convert_warn
    date_diff_year_calendarial disable_nullable_opts double_quotes_source_enclosing enrich_load
    fix_count_distinct_source_error fix_filter_pushdown_past_stats fix_parsing_large_negative_numbers
    fixed_pushdown_past_project fixed_wrong_is_not_null_check_on_case fn_cbrt fn_hypot fn_ip_prefix fn_mv_append
    fn_mv_median_absolute_deviation fn_mv_percentile fn_reverse fn_substring_empty_null grok_dissect_masking
    grok_validation least_greatest_for_dates metadata_ignored_field mixed_numeric_types_in_coalesce
    mv_pseries_weighted_sum mv_sort named_positional_parameter no_meta per_agg_filtering per_agg_filtering_ords
    rangequery_for_datetime repeat short_error_messages_for_unsupported_fields
    sorting_on_source_and_counters_forbidden space spatial_centroid_no_records spatial_distance_pushdown_enhancements
    spatial_distance_supports_multivalues spatial_functions_fix_crstype_folding spatial_predicates_support_multivalues
    st_centroid_agg_optimized st_distance string_literal_auto_casting string_literal_auto_casting_to_datetime_add_sub
    timespan_abbreviations union_types union_types_agg_cast union_types_fix_rename_resolution union_types_inline_fix
    union_types_missing_field union_types_numeric_widening union_types_remove_fields unique_names`,
  '8.17': `
    date_nanos_aggregations date_nanos_binary_comparison date_nanos_type date_trunc_date_nanos
    enrich_strict_range_types fix_stats_by_foldable_expression fn_bit_length fn_byte_length function_stats
    functions_never_emit_text implicit_casting_string_literal_to_temporal_amount least_greatest_for_datenanos
    match_function match_operator_colon qstr_function sort_returning_source_ok to_date_nanos`,
  '8.18': `
    casting_operator_for_date date_nanos_add_subtract date_nanos_bucket date_nanos_compare_to_millis
    date_nanos_date_diff date_nanos_date_extract date_nanos_date_format date_nanos_implicit_casting
    date_nanos_in_operator full_text_functions_disjunctions hash_function hash_function_aliases_v1 join_lookup_v12
    kql_function match_additional_types match_function_options metadata_score
    named_parameter_for_field_and_function_names_simplified_syntax st_envelope st_extent_agg st_extent_agg_docvalues
    starts_with_ends_with_lucene_pushdown std_dev`,
  '8.19': `
    agg_sample agg_values_spatial async_query_status_headers_fix case_fold_temporal_amount
    correct_skipped_shards_count date_nanos_lookup_join date_parse_tz date_trunc_with_arbitrary_intervals
    documents_found_and_values_loaded double_parameter_markers_for_identifiers drop_again_with_wildcard_after_eval
    drop_with_wildcard_after_lookup_join enable_lookup_join_on_aliases filter_in_converted_null
    fix_alias_id_when_drop_all_aggregates fix_count_pushdown_for_union_types fix_date_nanos_lucene_pushdown_bug
    fix_date_nanos_mixed_range_pushdown_bug fix_doubly_released_null_blocks_in_valuesourcereader fix_filter_ordinals
    fix_index_like_question_mark_wildcard fix_join_masking_eval fix_join_masking_regex_extract
    fix_missed_implicit_casting_inside_interleaved_evals fix_mv_expand_inconsistent_column_order
    fix_nested_fields_name_clash_in_indexresolver fix_partial_prefix_compound_topn_pushdown
    fix_precision_of_scaled_float_fields fix_replace_aliasing_eval_with_project_shadowing
    fix_replace_missing_field_with_null_duplicate_name_id_in_layout fix_stats_by_foldable_expression_2
    fix_stats_classcast_exception fix_stats_mv_constant_fold fix_to_ip_leading_zeros_octal
    fix_unrolled_foldable_mv_warning fix_unsigned_long_to_aggregate_metric_double fixed_regex_fold
    fn_count_distinct_precision_clamp fn_from_base64_validate_utf8 fn_ip_prefix_fix_dirty_scratch_leak
    fn_repeat_fix_size_guard fn_round_ul_fixes fn_scalb full_text_functions_disjunctions_compute_engine
    full_text_functions_disjunctions_score geo_validation handle_determinization_complexity index_component_selectors
    index_metadata_field join_lookup_fix_limit_pushdown join_lookup_skip_mv join_lookup_skip_mv_on_lookup_key
    keep_regex_extract_attributes like_list_on_index_fields like_on_index_fields like_with_list_of_patterns
    load_constant_keyword loading_non_indexed_ip_fields lookup_join_no_aliases lookup_join_on_mixed_numeric_fields
    lookup_join_text lucene_query_evaluator_query_rewrite make_number_of_channels_consistent_with_layout
    match_phrase_function mixed_numeric_types_in_case_greatest_least no_brackets_in_unquoted_index_names
    no_plain_strings_in_literals non_full_text_functions_scoring non_snapshot_test_for_telemetry
    normalized_limit_error_message parameter_for_limit parameter_for_sample query_string_function_options
    remove_empty_attribute_in_merging_output remove_redundant_sort rename_allow_assignment
    rename_sequential_processing report_original_types
    resolve_groupings_before_resolving_references_to_groupings_in_aggregations retain_aggregate_when_grouping round_to
    sample_v3 semantic_text_field_caps spatial_aggs_filtering stats_alias_collision_warnings
    stats_with_filtered_surrogate_fixed support_partial_results to_ip_leading_zeros to_lower_empty_string to_lower_mv
    update_lookup_join_error_messages`,
  '9.1': `
    copy_sign fork_v3 fork_v9 metadata_fields_remote_test source_field_mapping suggested_cast`,
  '9.2': `
    agg_max_min_unsigned_long aggregate_metric_double_convert_to aggregate_metric_double_v0
    attribute_equals_respects_name_id dense_vector_agg_metric_double_if_version extend_aggs_on_constants_support
    fn_mv_contains_v1 inline_stats inlinestats knn_function_v5 lookup_join_on_multiple_fields
    rlike_with_list_of_patterns url_decode url_encode url_encode_component`,
  '9.3': `
    agg_top_with_optional_order_field agg_top_with_output_field clamp_functions date_parse_options fix_no_columns
    grok_multi_pattern knn_function_options_k_visit_percentage kql_function_options like_parameter_support
    lookup_join_sort_warning stats_top_1_with_condition_fixed`,
  '9.4': `
    agg_first_last agg_first_last_string first_agg_with_null_and_mv_support
    fix_present_and_absent_on_stats_with_false_filter fix_sum_of_null_optimization last_agg_with_null_and_mv_support
    str_commands_accept_null`,
};

export function capabilitiesOf(dialect: Dialect): string[] {
  return RELEASES.filter((release) => isSince(dialect, release)).flatMap(
    (release) => ADDED[release]?.match(/\w+/g) ?? [],
  );
}
