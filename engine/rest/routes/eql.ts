import { Budget, illegalArgument, isJsonObject, unsupported, type Json, type JsonObject } from '../../common/index.ts';
import {
  findSamples,
  findSequences,
  parseEql,
  Search,
  windowOf,
  type eql,
  type EqlOptions,
  type Key,
  type Place,
} from '../../eql/index.ts';
import { Warnings } from '../../evaluation/index.ts';
import { flagOf, indexNotFound, listOf, textOf, validationFailed, type IndexSnapshot } from '../../store/index.ts';
import { DATES, typeModule } from '../../types/index.ts';
import { bodyObject, requireBody } from '../body.ts';
import { otherParams, pathParam, route, type Call, type Reply } from '../call.ts';
import { queryOptionsOf } from '../cluster.ts';
import { sourceOf } from './documents.ts';
import { fetchFields, fieldWishesOf } from './fetch-fields.ts';
import { sortedPage, type SortKey } from './search-sort.ts';
import { targetsOf } from './targets.ts';

/** They change no query that finishes in time on one node. */
const WITHOUT_EFFECT = `allow_partial_search_results allow_partial_sequence_results ccs_minimize_roundtrips fetch_size
  keep_alive keep_on_completion wait_for_completion_timeout`.split(/\s+/);
const PARAMS = 'index allow_no_indices expand_wildcards ignore_unavailable'.split(' ');
const MEMBERS = `query event_category_field fields filter max_samples_per_key result_position size tiebreaker_field
  timestamp_field`.split(/\s+/);
const DEFAULT_SIZE = 10;
const MAX_SIZE = 10_000;
const MISSING_EVENT = { _index: '', _id: '', _source: {}, missing: true };

function bodyOf(call: Call): JsonObject {
  requireBody(call, 'request body or source parameter');
  const body = bodyObject(call);
  const [other] = [
    ...otherParams(call, [...PARAMS, ...WITHOUT_EFFECT]),
    ...Object.keys(body).filter((key) => !MEMBERS.includes(key) && !WITHOUT_EFFECT.includes(key)),
    ...(flagOf(body.keep_on_completion ?? call.params.get('keep_on_completion'), false) ? ['keep_on_completion'] : []),
  ];
  if (other !== undefined) throw unsupported(`[${other}] in an EQL search`);
  return body;
}

function optionsOf(body: JsonObject): EqlOptions {
  const size = textOf(body.size ?? DEFAULT_SIZE);
  if (!/^\d+$/.test(size)) throw validationFailed(['size must be greater than or equal to 0']);
  if (Number(size) > MAX_SIZE) throw unsupported(`a size above ${MAX_SIZE} in an EQL search`);
  const resultPosition = body.result_position ?? 'tail';
  if (resultPosition !== 'head' && resultPosition !== 'tail') {
    throw illegalArgument(`result position needs to be 'head' or 'tail', received [${textOf(resultPosition)}]`);
  }
  const samples = textOf(body.max_samples_per_key ?? 1);
  if (!/^[1-9]\d*$/.test(samples)) throw validationFailed(['max_samples_per_key must be greater than 0']);
  const filters = listOf(body.filter);
  if (!filters.every(isJsonObject)) throw illegalArgument('[filter] must be a query, or a list of queries');
  return {
    categoryField: textOf(body.event_category_field ?? 'event.category'),
    timestampField: textOf(body.timestamp_field ?? '@timestamp'),
    tiebreakerField: body.tiebreaker_field ? textOf(body.tiebreaker_field) : undefined,
    filters,
    size: Number(size),
    resultPosition,
    maxSamplesPerKey: Number(samples),
  };
}

function findEvents(query: eql.EventQuery, search: Search, indices: readonly IndexSnapshot[]): Place[] {
  const window = windowOf(query.pipes, search.options);
  const rowsOf = search.selector(query);
  // An event without a timestamp is the earliest, and one without a tiebreaker the last of its time.
  const keys = search.order().map(({ name, type }, at): SortKey => ({
    field: name,
    type,
    isDescending: false,
    hasMissingFirst: at === 0,
  }));
  const hits = indices.flatMap((index) => Array.from(rowsOf(index), (row) => ({ index, row, score: 0 })));
  return sortedPage(hits, keys, ...window(hits.length)).map(({ index, row }) => ({ at: indices.indexOf(index), row }));
}

/** A sample has a date as epoch milliseconds. */
function keyJson(key: Key, isSample: boolean): Json {
  if (key === null) return null;
  if (!isSample || !DATES.includes(key.type)) return typeModule(key.type).toCell(key.value);
  return (key.value as bigint) / (key.type === 'date_nanos' ? 1_000_000n : 1n);
}

function seriesJson(query: eql.Series, search: Search, eventJson: (place: Place) => Json, call: Call): JsonObject {
  const isSample = query.kind === 'sample';
  const { found, freeKeys, isCutFree } = (isSample ? findSamples : findSequences)(query, search);
  const keysJson = (keys: readonly Key[]): Json[] => keys.map((key) => keyJson(key, isSample));
  const sequences = found.map(({ keys, events }) => ({
    join_keys: keys.length > 0 ? keysJson(keys) : undefined,
    events: events.map((event) => (event ? eventJson(event) : MISSING_EVENT)),
  }));
  return {
    hits: { total: { value: sequences.length, relation: 'eq' }, sequences },
    ...(call.headers['x-eql-determinacy'] && {
      determinacy: { free_keys: freeKeys.map(keysJson), free_cut: isCutFree },
    }),
  };
}

function answer(call: Call): Reply {
  const start = Date.now();
  const body = bodyOf(call);
  if (typeof body.query !== 'string' || body.query === '') throw validationFailed(['query is null or empty']);
  const options = optionsOf(body);
  const wishes = fieldWishesOf(body.fields);
  const query = parseEql(body.query);
  const indices = call.store.snapshots(
    targetsOf({ ...call, params: new Map([['ignore_unavailable', 'true'], ...call.params]) }),
  );
  if (indices.length === 0) throw indexNotFound(pathParam(call, 'index'));

  const budget = new Budget(queryOptionsOf(call));
  const context = {
    dialect: call.dialect,
    now: call.store.now(),
    warnings: new Warnings(),
    budget,
    constants: new Map(),
  };
  const search = new Search(indices, options, context);
  const eventJson = ({ at, row }: Place): Json => {
    const document = indices[at].document(row);
    budget.hold(2 * document.source.length);
    budget.checkTime();
    const fields = fetchFields(indices[at], row, wishes);
    return { _index: indices[at].name, _id: document.id, _source: sourceOf(call, document, undefined), fields };
  };
  const eventsJson = (events: readonly Place[]): JsonObject => ({
    hits: { total: { value: events.length, relation: 'eq' }, events: events.map(eventJson) },
  });
  const found =
    query.kind === 'events'
      ? eventsJson(findEvents(query, search, indices))
      : seriesJson(query, search, eventJson, call);
  return { json: { is_partial: false, is_running: false, took: Date.now() - start, timed_out: false, ...found } };
}

export const eqlRoutes = [route('GET POST', '/{index}/_eql/search', answer)];
