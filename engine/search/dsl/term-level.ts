// The queries that look for values as they are given.
import { isJsonArray, isJsonObject, unsupported, type JsonObject } from '../../common/index.ts';
import { dateFormat } from '../../types/index.ts';
import { operandText, RELATIONS, type Bound, type PatternOptions, type SearchField } from '../fields/search-field.ts';
import { NONE, type Query } from '../query.ts';
import type { Search } from '../shard.ts';
import { malformed, Members, type QueryReader } from './members.ts';
import { fuzzyOptions, rewriteOption, zoneOption } from './options.ts';

function readTerm(body: JsonObject): Search {
  const [name, members] = Members.ofField('term', body, 'value');
  const value = members.operand('term') ?? members.required('value');
  const inAnyCase = members.flag('case_insensitive');
  return members.search((shard) =>
    shard.on(name, (field) => (inAnyCase ? field.termInAnyCase(value) : field.term(value))),
  );
}

function readTerms(body: JsonObject): Search {
  if (Object.values(body).some(isJsonObject)) throw unsupported('a terms lookup');
  const members = new Members('terms', body);
  const name = members.names().find((key) => isJsonArray(body[key]));
  if (!name) throw malformed('[terms] query requires a field name, followed by array of terms');
  const values = members.operands(name);
  return members.search((shard) => (values.length > 0 ? shard.on(name, (field) => field.terms(values)) : NONE));
}

/** Of several parameters for one bound, the last holds. */
function readBound(members: Members, plain: string, includes: string, exclusive: string): Bound | undefined {
  let value;
  let isIncluded = true;
  for (const name of members.names()) {
    if (name === includes) isIncluded = members.flag(name) ?? isIncluded;
    if (name === exclusive || name === `${exclusive}e`) isIncluded = name !== exclusive;
    if (name === plain || name === exclusive || name === `${exclusive}e`) value = members.operand(name);
  }
  return value === undefined ? undefined : { value, isIncluded };
}

function readRange(body: JsonObject): Search {
  const [name, members] = Members.ofField('range', body);
  const range = {
    lower: readBound(members, 'from', 'include_lower', 'gt'),
    upper: readBound(members, 'to', 'include_upper', 'lt'),
    format: members.text('format'),
    zone: zoneOption(members),
    relation: members.choice('relation', RELATIONS),
  };
  if (range.format !== undefined) dateFormat(range.format);
  return members.search((shard) =>
    shard.on(name, (field) => (range.lower || range.upper ? field.range(range) : shard.exists(name))),
  );
}

function readExists(body: JsonObject): Search {
  const members = new Members('exists', body);
  const name = members.text('field');
  if (!name) throw malformed('[exists] must be provided with a [field]');
  return members.search((shard) => shard.exists(name));
}

function readIds(body: JsonObject): Search {
  const members = new Members('ids', body);
  const ids = members.operands('values');
  return members.search((shard) => (ids.length > 0 ? shard.on('_id', (field) => field.terms(ids)) : NONE));
}

const REGEXP_OPERATORS = new Map(
  Object.entries({
    ALL: '&~@#<',
    NONE: '',
    INTERSECTION: '&',
    COMPLEMENT: '~',
    ANYSTRING: '@',
    EMPTY: '#',
    INTERVAL: '<',
  }),
);

function readOperators(members: Members): string {
  members.whole('max_determinized_states');
  const flags = (members.text('flags') || 'ALL').split('|').filter(Boolean);
  const operators = flags.map((flag) => REGEXP_OPERATORS.get(flag.toUpperCase()));
  if (operators.includes(undefined)) throw malformed(`Unknown regexp flag [${flags[operators.indexOf(undefined)]}]`);
  return operators.join('');
}

function patternReader(
  query: string,
  build: (field: SearchField, text: string, options: PatternOptions) => Query,
): QueryReader {
  return (body) => {
    const [name, members] = Members.ofField(query, body, 'value');
    const text =
      (query === 'wildcard' ? members.text('wildcard') : undefined) ?? operandText(members.required('value'));
    const options = {
      caseInsensitive: members.flag('case_insensitive'),
      rewrite: rewriteOption(members),
      operators: query === 'regexp' ? readOperators(members) : undefined,
    };
    return members.search((shard) =>
      shard.on(name, (field) => build(field, text, { ...options, budget: shard.context.budget })),
    );
  };
}

function readFuzzy(body: JsonObject): Search {
  const [name, members] = Members.ofField('fuzzy', body, 'value');
  const text = members.text('term') ?? operandText(members.required('value'));
  const options = fuzzyOptions(members, members.text('fuzziness') ?? 'AUTO', []);
  return members.search((shard) => shard.on(name, (field) => field.fuzzy(text, options)));
}

export const TERM_LEVEL_READERS: Record<string, QueryReader> = {
  term: readTerm,
  terms: readTerms,
  range: readRange,
  exists: readExists,
  ids: readIds,
  prefix: patternReader('prefix', (field, text, options) => field.prefix(text, options)),
  wildcard: patternReader('wildcard', (field, text, options) => field.wildcard(text, options)),
  regexp: patternReader('regexp', (field, text, options) => field.regexp(text, options)),
  fuzzy: readFuzzy,
};
