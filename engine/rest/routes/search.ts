import { illegalArgument, unsupported, type Json, type JsonObject } from '../../common/index.ts';
import { searchByDsl } from '../../search/index.ts';
import { flagOf, objectOf, PRIMARY_TERM, textOf, validationFailed, type IndexSnapshot } from '../../store/index.ts';
import { bodyObject } from '../body.ts';
import { listParam, otherParams, route, type Call, type Reply } from '../call.ts';
import { searchContextOf } from '../cluster.ts';
import { sourceOf } from './documents.ts';
import { fetchFields, fieldWishesOf, floatJson } from './fetch-fields.ts';
import { cursorOf } from './search-after.ts';
import { shardFailure, sortedPage, sortKeysOf, type Hit } from './search-sort.ts';
import { shardsOf, targetsOf } from './targets.ts';

/** Routing and caching change no answer on one node. */
const PARAMS =
  'index q ignore_unavailable allow_no_indices expand_wildcards preference routing request_cache timeout typed_keys'.split(
    ' ',
  );
const SEARCH_OPTIONS =
  'size from sort search_after fields track_total_hits version seq_no_primary_term _source _source_includes _source_excludes'.split(
    ' ',
  );
const DEFAULT_WINDOW = 10_000;

/** Gives the request's options, from its body and its URL. */
export function optionsOf(call: Call, known: readonly string[]): JsonObject {
  const body = bodyObject(call);
  const other = [
    ...otherParams(call, [...PARAMS, ...known]),
    ...Object.keys(body).filter((key) => !['query', 'timeout', ...known].includes(key)),
  ];
  if (other.length > 0) throw unsupported(`[${other[0]}] in a search`);
  const query = call.params.get('q');
  const sort = listParam(call, 'sort')
    .map((clause) => clause.replace(/:(asc|desc)$/, '\0$1').split('\0'))
    .map(([field, order]) => ({ [field]: { order } }));
  return {
    ...body,
    ...Object.fromEntries(call.params),
    ...(query !== undefined && { query: { query_string: { query } } }),
    ...(sort.length > 0 && { sort }),
  };
}

export function hitsOf(call: Call, indices: readonly IndexSnapshot[], query: Json | undefined): Hit[] {
  const context = searchContextOf(call);
  return indices.flatMap((index) => {
    const must = query === undefined ? { match_all: {} } : objectOf(query);
    const filter = { bool: { should: index.aliasFilters } };
    const { matched, scores } = searchByDsl(
      index,
      index.aliasFilters.length > 0 ? { bool: { must, filter } } : must,
      context,
    );
    const hits: Hit[] = [];
    for (let row = 0; row < index.length; row++) if (matched[row]) hits.push({ index, row, score: scores[row] });
    return hits;
  });
}

function shardsJson(indices: readonly IndexSnapshot[]): JsonObject {
  return { total: shardsOf(indices), successful: shardsOf(indices), skipped: 0, failed: 0 };
}

function count(call: Call): Reply {
  const { query } = optionsOf(call, []);
  const indices = call.store.snapshots(targetsOf(call));
  const isPlain = query === undefined && indices.every(({ aliasFilters }) => aliasFilters.length === 0);
  const total = isPlain ? indices.reduce((sum, { length }) => sum + length, 0) : hitsOf(call, indices, query).length;
  return { json: { count: total, _shards: shardsJson(indices) } };
}

function windowOf(options: JsonObject, indices: readonly IndexSnapshot[]): [start: number, end: number] {
  const [from, size] = Object.entries({ from: 0, size: 10 }).map(([name, otherwise]) => {
    const text = textOf(options[name] ?? otherwise);
    if (/^\d+$/.test(text)) return Number(text);
    throw illegalArgument(`[${name}] parameter must be a whole number that is not negative, found [${text}]`);
  });
  const limit = Math.min(
    ...indices.map(({ settings }) => Number(settings['index.max_result_window'] ?? DEFAULT_WINDOW)),
  );
  if (from + size <= limit) return [from, from + size];
  const reason = `Result window is too large, from + size must be less than or equal to: [${limit}] but was [${from + size}].`;
  throw shardFailure('illegal_argument_exception', reason);
}

function totalJson(total: number, tracking: Json = DEFAULT_WINDOW): JsonObject | undefined {
  if (textOf(tracking) === 'false') return undefined;
  return total > Number(textOf(tracking))
    ? { value: Number(tracking), relation: 'gte' }
    : { value: total, relation: 'eq' };
}

export function search(call: Call): { json: JsonObject } {
  const start = Date.now();
  const options = optionsOf(call, SEARCH_OPTIONS);
  const indices = call.store.snapshots(targetsOf(call));
  const keys = sortKeysOf(options.sort ?? '_score', indices);
  const isByScore = keys.length === 1 && keys[0].field === '_score' && keys[0].isDescending;
  const all = hitsOf(call, indices, options.query);
  const [from, end] = windowOf(options, indices);
  if (options.search_after !== undefined && from > 0)
    throw validationFailed(['[from] parameter must be set to 0 when [search_after] is used']);
  const after = options.search_after === undefined ? undefined : cursorOf(options.search_after, isByScore ? [] : keys);
  const wishes = fieldWishesOf(options.fields);
  const hits = sortedPage(all, keys, from, end, after).map(({ index, row, score, sort }) => {
    const document = index.document(row);
    return {
      _index: index.name,
      _id: document.id,
      ...(flagOf(options.version, false) && { _version: document.version }),
      ...(flagOf(options.seq_no_primary_term, false) && { _seq_no: document.seqNo, _primary_term: PRIMARY_TERM }),
      _score: keys.some(({ field }) => field === '_score') ? floatJson(score) : null,
      _source: sourceOf(call, document, options._source),
      fields: fetchFields(index, row, wishes),
      sort: isByScore ? undefined : sort,
    };
  });
  const best = isByScore && hits.length > 0 ? floatJson(all.reduce((max, { score }) => Math.max(max, score), 0)) : null;
  const found = { total: totalJson(all.length, options.track_total_hits), max_score: best, hits };
  return { json: { took: Date.now() - start, timed_out: false, _shards: shardsJson(indices), hits: found } };
}

export const searchRoutes = [
  route('GET POST', '/_count /{index}/_count', count),
  route('GET POST', '/_search /{index}/_search', search),
];
