import { Budget, illegalArgument, isJsonObject, unsupported, type JsonObject } from '../../common/index.ts';
import { parseEql, planEvents, type EventOptions } from '../../eql/index.ts';
import { Warnings } from '../../evaluation/index.ts';
import { flagOf, indexNotFound, listOf, textOf, validationFailed } from '../../store/index.ts';
import { bodyObject, requireBody } from '../body.ts';
import { otherParams, pathParam, route, type Call, type Reply } from '../call.ts';
import { queryOptionsOf } from '../cluster.ts';
import { sourceOf } from './documents.ts';
import { sortedPage, type SortKey } from './search-sort.ts';
import { targetsOf } from './targets.ts';

/** They change no event query that finishes in time on one node. */
const WITHOUT_EFFECT = `allow_partial_search_results allow_partial_sequence_results ccs_minimize_roundtrips fetch_size
  keep_alive keep_on_completion max_samples_per_key wait_for_completion_timeout`.split(/\s+/);
const PARAMS = 'index allow_no_indices expand_wildcards ignore_unavailable'.split(' ');
const MEMBERS = 'query event_category_field filter result_position size tiebreaker_field timestamp_field'.split(' ');
const DEFAULT_SIZE = 10;
const MAX_SIZE = 10_000;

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

function optionsOf(body: JsonObject): EventOptions {
  const size = textOf(body.size ?? DEFAULT_SIZE);
  if (!/^\d+$/.test(size)) throw validationFailed(['size must be greater than or equal to 0']);
  if (Number(size) > MAX_SIZE) throw unsupported(`a size above ${MAX_SIZE} in an EQL search`);
  const resultPosition = body.result_position ?? 'tail';
  if (resultPosition !== 'head' && resultPosition !== 'tail') {
    throw illegalArgument(`result position needs to be 'head' or 'tail', received [${textOf(resultPosition)}]`);
  }
  const filters = listOf(body.filter);
  if (!filters.every(isJsonObject)) throw illegalArgument('[filter] must be a query, or a list of queries');
  return {
    categoryField: textOf(body.event_category_field ?? 'event.category'),
    timestampField: textOf(body.timestamp_field ?? '@timestamp'),
    tiebreakerField: body.tiebreaker_field ? textOf(body.tiebreaker_field) : undefined,
    filters,
    size: Number(size),
    resultPosition,
  };
}

function search(call: Call): Reply {
  const start = Date.now();
  const body = bodyOf(call);
  if (typeof body.query !== 'string' || body.query === '') throw validationFailed(['query is null or empty']);
  const options = optionsOf(body);
  const query = parseEql(body.query);
  if (query.kind !== 'events') throw unsupported(`an EQL ${query.kind}`);
  const indices = call.store.snapshots(
    targetsOf({ ...call, params: new Map([['ignore_unavailable', 'true'], ...call.params]) }),
  );
  if (indices.length === 0) throw indexNotFound(pathParam(call, 'index'));

  const budget = new Budget(queryOptionsOf(call));
  const context = { dialect: call.dialect, now: BigInt(start), warnings: new Warnings(), budget, constants: new Map() };
  const plan = planEvents(query, options, indices, context);
  const hits = indices.flatMap((index) => Array.from(plan.rowsOf(index), (row) => ({ index, row, score: 0 })));
  // An event without a timestamp is the earliest, and one without a tiebreaker the last of its time.
  const keys = plan.order.map(({ name, type }, at): SortKey => ({
    field: name,
    type,
    isDescending: false,
    hasMissingFirst: at === 0,
  }));
  const events = sortedPage(hits, keys, ...plan.window(hits.length)).map(({ index, row }) => {
    const document = index.document(row);
    return { _index: index.name, _id: document.id, _source: sourceOf(call, document, undefined) };
  });
  const found = { total: { value: events.length, relation: 'eq' }, events };
  return { json: { is_partial: false, is_running: false, took: Date.now() - start, timed_out: false, hits: found } };
}

export const eqlRoutes = [route('GET POST', '/{index}/_eql/search', search)];
