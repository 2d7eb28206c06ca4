import { illegalArgument, isJsonObject, unsupported, type Json } from '../../common/index.ts';
import { entriesOf } from '../../store/index.ts';
import type { Search } from '../shard.ts';
import { COMPOUND_READERS } from './compound.ts';
import { FULL_TEXT_READERS } from './full-text.ts';
import { malformed } from './members.ts';
import { TERM_LEVEL_READERS } from './term-level.ts';

const READERS = new Map(Object.entries({ ...COMPOUND_READERS, ...TERM_LEVEL_READERS, ...FULL_TEXT_READERS }));

const BEYOND_ENGINE = new Set(
  `boosting combined_fields distance_feature field_masking_span function_score geo_bounding_box geo_distance geo_grid
  geo_polygon geo_shape has_child has_parent intervals knn more_like_this parent_id percolate pinned rank_feature
  rule script script_score semantic shape  span_containing span_field_masking span_first span_multi span_near span_not
  span_or span_term span_within sparse_vector terms_set text_expansion weighted_tokens wrapper`.split(/\s+/),
);

const MAX_DEPTH = 30;

/** Reads a Query DSL query. Throws an ElasticsearchError, or a ValueFailure for a bad date format or zone. */
export function readQuery(query: Json, depth = 1): Search {
  if (depth > MAX_DEPTH) {
    throw illegalArgument(
      'The nested depth of the query exceeds the maximum nested depth for queries set in [indices.query.bool.max_nested_depth]',
    );
  }
  if (!isJsonObject(query)) throw malformed('[_na] query malformed, must start with start_object');
  const [first, second] = entriesOf(query);
  if (!first) throw illegalArgument('query malformed, empty clause found');
  const [name, body] = first;
  if (!isJsonObject(body)) throw malformed(`[${name}] query malformed, no start_object after query name`);
  const read = READERS.get(name);
  if (!read) throw BEYOND_ENGINE.has(name) ? unsupported(`the [${name}] query`) : malformed(`unknown query [${name}]`);
  const search = read(body, (inner) => readQuery(inner, depth + 1));
  if (second) throw malformed(`[${name}] malformed query, expected [END_OBJECT] but found [FIELD_NAME]`);
  return search;
}
