// The queries that take free text.
import { illegalArgument, unsupported, type JsonObject } from '../../common/index.ts';
import { operandText } from '../fields/search-field.ts';
import { kqlQuery } from '../kql/kql-query.ts';
import { matchField, matchFields, type MatchOptions, type MatchType } from '../match.ts';
import { queryString } from '../query-string/query-string.ts';
import { simpleQueryString } from '../query-string/simple-query-string.ts';
import type { QueryStringOptions } from '../query-string/term-queries.ts';
import { ALL, NONE } from '../query.ts';
import { fieldPatterns, type Search, type Shard } from '../shard.ts';
import { malformed, Members, type QueryReader } from './members.ts';
import { fieldsOption, fuzzyOptions, requiresAll, rewriteOption, zoneOption } from './options.ts';

function wordOptions(members: Members): Partial<MatchOptions> {
  const fuzziness = members.text('fuzziness');
  const fuzzy = fuzzyOptions(members, fuzziness ?? 'AUTO', ['transpositions', 'rewrite']);
  members.flag('auto_generate_synonyms_phrase_query');
  return {
    requiresAll: requiresAll(members, 'operator'),
    minimumShouldMatch: members.text('minimum_should_match'),
    fuzzy: fuzziness === undefined ? undefined : fuzzy,
    maxExpansions: fuzzy.maxExpansions,
  };
}

function phraseOptions(members: Members): Partial<MatchOptions> {
  return { slop: members.whole('slop', 0, 'No negative slop allowed.') };
}

/** Completes the options once the index is known. */
function matchOptions(members: Members, type: MatchType, own: Partial<MatchOptions>): (shard: Shard) => MatchOptions {
  const analyzer = members.text('analyzer');
  const withoutTerms = members.choice('zero_terms_query', ['none', 'all', 'null']) === 'all' ? ALL : NONE;
  return (shard) => ({
    type,
    isLenient: false,
    withoutTerms,
    ...own,
    analyzer: shard.analyzer(analyzer, `[${members.query}] analyzer`),
  });
}

function matchReader(type: MatchType, ownOptions: (members: Members) => Partial<MatchOptions>): QueryReader {
  return (body) => {
    const [name, members] = Members.ofField(type, body, 'query');
    const text = operandText(members.required('query'));
    const optionsOn = matchOptions(members, type, ownOptions(members));
    return members.search((shard) => {
      const options = optionsOn(shard);
      return shard.on(name, (field) => matchField(field, text, options) ?? NONE);
    });
  };
}

const MULTI_MATCH_TYPES = {
  best_fields: { type: 'match', tieBreaker: 0 },
  most_fields: { type: 'match', tieBreaker: 1 },
  phrase: { type: 'match_phrase', tieBreaker: 0 },
  phrase_prefix: { type: 'match_phrase_prefix', tieBreaker: 0 },
  bool_prefix: { type: 'match_bool_prefix', tieBreaker: 1 },
} as const;

function multiMatchType(members: Members): {
  name: string;
  type: MatchType;
  tieBreaker: number;
  phraseTieBreaker?: number;
} {
  const names = Object.keys(MULTI_MATCH_TYPES) as (keyof typeof MULTI_MATCH_TYPES)[];
  const name = members.choice('type', [...names, 'cross_fields']) ?? 'best_fields';
  if (name === 'cross_fields') throw unsupported(`[${members.query}] of type [${name}]`);
  const { type, tieBreaker } = MULTI_MATCH_TYPES[name];
  const given = members.float('tie_breaker');
  return { name, type, tieBreaker: given ?? tieBreaker, phraseTieBreaker: given };
}

function readMultiMatch(body: JsonObject): Search {
  const members = new Members('multi_match', body);
  const text = operandText(members.required('query'));
  const { name, type, tieBreaker } = multiMatchType(members);
  const own = { ...wordOptions(members), ...phraseOptions(members) };
  if (own.fuzzy && type.startsWith('match_phrase')) throw malformed(`Fuzziness not allowed for type [${name}]`);
  if (own.slop && name === 'bool_prefix') throw malformed(`[slop] not allowed for type [${name}]`);
  const optionsOn = matchOptions(members, type, own);
  const named = fieldsOption(members);
  const lenient = members.flag('lenient');
  return members.search((shard) => {
    const patterns = named ?? shard.defaultFields();
    const options = { ...optionsOn(shard), isLenient: lenient ?? patterns.has('*') };
    return matchFields(shard.weightedFields(patterns), text, options, tieBreaker) ?? NONE;
  });
}

/** The options of both query string syntaxes, completed once the index is known. */
function queryStringOptions(members: Members, defaultField?: string): (shard: Shard) => QueryStringOptions {
  const named = fieldsOption(members);
  if (defaultField !== undefined && named)
    throw illegalArgument('cannot use [fields] parameter in conjunction with [default_field]');
  const analyzer = members.text('analyzer');
  const lenient = members.flag('lenient');
  const options = {
    defaultField,
    requiresAll: requiresAll(members, 'default_operator'),
    analyzesWildcard: members.flag('analyze_wildcard'),
    fuzzy: fuzzyOptions(members, members.text('fuzziness') ?? 'AUTO', [
      'prefix_length',
      'max_expansions',
      'transpositions',
      'rewrite',
    ]),
    minimumShouldMatch: members.text('minimum_should_match'),
    quoteFieldSuffix: members.text('quote_field_suffix'),
  };
  members.flag('auto_generate_synonyms_phrase_query');
  return (shard) => {
    const fields = named ?? (defaultField === undefined ? shard.defaultFields() : new Map([[defaultField, 1]]));
    const isLenient = lenient ?? fields.has('*');
    return { ...options, fields, isLenient, analyzer: shard.analyzer(analyzer, `[${members.query}] analyzer`) };
  };
}

function readQueryString(body: JsonObject): Search {
  const members = new Members('query_string', body);
  const text = operandText(members.required('query'));
  const optionsOn = queryStringOptions(members, members.text('default_field'));
  const quoteAnalyzer = members.text('quote_analyzer');
  const options = {
    ...multiMatchType(members),
    allowsLeadingWildcard: members.flag('allow_leading_wildcard'),
    phraseSlop: members.whole('phrase_slop'),
    rewrite: rewriteOption(members),
    zone: zoneOption(members),
    isLiteral: members.flag('escape'),
  };
  // These matter only with stop words, or for the size of an automaton.
  members.flag('enable_position_increments');
  members.whole('max_determinized_states');
  return members.search((shard) =>
    queryString(shard, text, {
      ...optionsOn(shard),
      ...options,
      quoteAnalyzer: shard.analyzer(quoteAnalyzer, '[query_string] quote_analyzer'),
    }),
  );
}

function readSimpleQueryString(body: JsonObject): Search {
  const members = new Members('simple_query_string', body);
  const text = operandText(members.required('query'));
  if (!/^(ALL|-1)$/i.test(members.text('flags') ?? 'ALL')) throw unsupported('[simple_query_string] with [flags]');
  const optionsOn = queryStringOptions(members);
  return members.search((shard) => simpleQueryString(shard, text, optionsOn(shard)));
}

function readKql(body: JsonObject): Search {
  const members = new Members('kql', body);
  const text = operandText(members.required('query'));
  const defaultField = members.text('default_field');
  const options = {
    caseInsensitive: members.flag('case_insensitive') ?? false,
    zone: zoneOption(members),
    fields: defaultField === undefined ? undefined : fieldPatterns([defaultField]),
  };
  return members.search((shard) => kqlQuery(shard, text, options));
}

export const FULL_TEXT_READERS: Record<string, QueryReader> = {
  match: matchReader('match', (members) => ({ ...wordOptions(members), isLenient: members.flag('lenient') ?? false })),
  match_bool_prefix: matchReader('match_bool_prefix', wordOptions),
  match_phrase: matchReader('match_phrase', phraseOptions),
  match_phrase_prefix: matchReader('match_phrase_prefix', (members) => ({
    ...phraseOptions(members),
    maxExpansions: members.whole('max_expansions', 0),
  })),
  multi_match: readMultiMatch,
  query_string: readQueryString,
  simple_query_string: readSimpleQueryString,
  kql: readKql,
};
