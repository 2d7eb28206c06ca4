import {
  ElasticsearchError,
  stringifyJson,
  type Json,
  type JsonObject,
  type JsonPlace,
  type QueryRequest,
} from '../../common/index.ts';
import { dialectHas, type Dialect } from '../../dialect/index.ts';
import { checkFilter } from '../../search/index.ts';
import { entriesOf, errorJson, listOf, placeInJson, tokenOf, validationFailed } from '../../store/index.ts';
import { failingRequest, zoneIn } from '../../types/index.ts';
import { contentError, parseKnownMembers } from '../body.ts';
import { durationOf, parseFlag } from '../call.ts';
import type { QueryBody } from './exchange.ts';
import { paramsProblem } from './params.ts';

const STRING = ['VALUE_STRING'];
const FLAG = ['VALUE_BOOLEAN', 'VALUE_STRING'];
const OBJECT = ['START_OBJECT'];
const DURATION = ['VALUE_STRING', 'VALUE_NUMBER'];

/** The tokens that the value of each member may start with. */
const MEMBERS: Record<string, readonly string[]> = {
  query: STRING,
  locale: STRING,
  params: ['START_ARRAY', 'VALUE_NULL'],
  filter: OBJECT,
  pragma: OBJECT,
  tables: OBJECT,
  columnar: FLAG,
  profile: FLAG,
  accept_pragma_risks: FLAG,
  include_ccs_metadata: FLAG,
};
const ASYNC_MEMBERS: typeof MEMBERS = {
  ...MEMBERS,
  keep_on_completion: FLAG,
  wait_for_completion_timeout: DURATION,
  keep_alive: DURATION,
};

export function readQueryBody(text: string, dialect: Dialect, isAsync: boolean): QueryBody {
  const [name, always] = isAsync ? ['esql/async_query', ASYNC_MEMBERS] : ['esql/query', MEMBERS];
  const members: typeof MEMBERS = {
    ...always,
    ...(dialectHas(dialect, 'time_zone') && { time_zone: STRING }),
    ...(dialectHas(dialect, 'execution_metadata') && { include_execution_metadata: FLAG }),
  };
  const places: JsonPlace[] = [];
  const body = parseKnownMembers(text, name, Object.keys(members), places);
  const placeOf = (parent: object, key: string | number): JsonPlace =>
    places.find((place) => place.parent === parent && place.key === key) as JsonPlace;
  for (const [key, value] of entriesOf(body)) {
    if (members[key].includes(tokenOf(value))) continue;
    throw contentError(
      text,
      placeOf(body, key).start,
      `[${name}] ${key} doesn't support values of type: ${tokenOf(value)}`,
    );
  }

  const read = <T>(key: string, convert: (value: Json) => T): T | undefined => {
    try {
      return body[key] === undefined ? undefined : convert(body[key]);
    } catch (error) {
      if (!(error instanceof ElasticsearchError) || error.status !== 400) throw error;
      const { start, end } = placeOf(body, key);
      const offset = key === 'params' ? end - 1 : start;
      throw contentError(text, offset, `[${name}] failed to parse field [${key}]`, { caused_by: errorJson(error) });
    }
  };
  const flag = (key: string): boolean => read(key, (value) => parseFlag(String(value))) ?? false;
  const duration = (key: string): number | undefined => read(key, (value) => durationOf(String(value), key));
  const params = read('params', (value) => {
    const list = listOf(value);
    const problem = paramsProblem(list, dialect, (position) => placeInJson(text, placeOf(list, position).start));
    if (problem) throw new ElasticsearchError(400, 'x_content_parse_exception', problem);
    return list.filter((param) => stringifyJson(param) !== '{}');
  });
  const filter = body.filter as JsonObject | undefined;
  if (filter) read('filter', () => checkFilter(filter));

  const timeZone = read('time_zone', (id) => failingRequest(() => zoneIn({ timeZone: String(id) })) && String(id));
  const { query = '', locale } = body as { query?: string; locale?: string };
  const problems = [
    query.trim() === '' && '[query] is required',
    entriesOf(body.pragma).length > 0 && !flag('accept_pragma_risks') && '[pragma] only allowed in snapshot builds',
    entriesOf(body.tables).length > 0 && '[tables] only allowed in snapshot builds',
  ].filter((problem) => problem !== false);
  if (problems.length > 0) throw validationFailed(problems);
  return {
    request: { query, params, filter, locale, ...(timeZone && { time_zone: timeZone }) },
    columnar: flag('columnar'),
    profile: flag('profile'),
    includesCcsMetadata: flag('include_ccs_metadata'),
    includesExecutionMetadata: flag('include_execution_metadata'),
    keepOnCompletion: flag('keep_on_completion'),
    waitMillis: duration('wait_for_completion_timeout'),
    keepAliveMillis: duration('keep_alive'),
  };
}

/** Checks the members of a request that did not come as a body, just as if it had. */
export function checkedRequest(request: QueryRequest, dialect: Dialect): QueryRequest {
  const { query, params, filter, locale, time_zone } = request;
  if (!params && !filter && time_zone === undefined) return request;
  return readQueryBody(stringifyJson({ query, params, filter, locale, time_zone }), dialect, false).request;
}
