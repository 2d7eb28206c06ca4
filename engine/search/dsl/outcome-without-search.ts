// Elasticsearch leaves out an index on which it can tell, without searching, that a filter matches nothing.
import type { Json, JsonObject } from '../../common/index.ts';
import { entriesOf, listOf, objectOf, textOf } from '../../store/index.ts';
import type { Shard } from '../shard.ts';

import { readQuery } from './read-query.ts';

const ON_ONE_FIELD = ['term', 'terms', 'prefix', 'wildcard', 'fuzzy', 'range'];

function matchesAny(shard: Shard, query: Json): boolean {
  return shard.run(readQuery(query)(shard)).matched.includes(1);
}

/** Only the earliest and the latest date of an index are looked at. */
function missesAllDates(shard: Shard, field: string, range: JsonObject): boolean {
  const without = (bound: RegExp): Json => {
    const kept = entriesOf(range).filter(([name]) => !bound.test(name));
    return { range: { [field]: Object.fromEntries(kept) } };
  };
  return !matchesAny(shard, without(/^(lte?|to)$/)) || !matchesAny(shard, without(/^(gte?|from)$/));
}

function onField(shard: Shard, kind: string, body: JsonObject): boolean | undefined {
  const [name, value] = entriesOf(body).find(([key]) => kind !== 'terms' || !['boost', '_name'].includes(key)) ?? [''];
  const type = shard.field(name)?.typeName;
  if (type === undefined || listOf(value).length === 0) return false;
  if (type === '_index' || type === 'constant_keyword') return matchesAny(shard, { [kind]: body });
  const isDateRange = kind === 'range' && (type === 'date' || type === 'date_nanos');
  return isDateRange && missesAllDates(shard, name, objectOf(value)) ? false : undefined;
}

function ofBool(shard: Shard, body: JsonObject): boolean | undefined {
  const outcomes = (...occurs: string[]): (boolean | undefined)[] =>
    occurs.flatMap((occur) => listOf(body[occur])).map((clause) => outcomeWithoutSearch(shard, clause));
  const [required, optional, excluded] = [outcomes('must', 'filter'), outcomes('should'), outcomes('must_not')];
  if (required.includes(false) || excluded.includes(true)) return false;
  if (required.length > 0) return undefined;
  if (optional.length === 0) return excluded.length === 0 ? true : undefined;
  return optional.every((outcome) => outcome === false) ? false : undefined;
}

/** Whether a well-formed query matches every document or none, if Elasticsearch sees that in advance. */
export function outcomeWithoutSearch(shard: Shard, query: Json): boolean | undefined {
  const [[kind, value]] = entriesOf(query);
  const body = objectOf(value);
  switch (kind) {
    case 'match_all':
    case 'match_none':
      return kind === 'match_all';
    case 'bool':
      return ofBool(shard, body);
    case 'constant_score':
      return outcomeWithoutSearch(shard, objectOf(body.filter)) === false ? false : undefined;
    case 'exists':
      return shard.fieldsUnder(textOf(body.field)).length === 0 ? false : undefined;
    default:
      return ON_ONE_FIELD.includes(kind) ? onField(shard, kind, body) : undefined;
  }
}
