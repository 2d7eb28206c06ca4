// The queries that analyse a text before they look for it.
import { fault, leniently } from './faults.ts';
import type { FuzzyOptions, SearchField } from './fields/search-field.ts';
import { withMinimumShouldMatch } from './minimum-should-match.ts';
import { bestOf, booleanOf, boosted, clausesOf, NONE, type Query } from './query.ts';
import type { WeightedField } from './shard.ts';
import { type Analyzer } from './text/analyzers.ts';

export type MatchType = 'match' | 'match_phrase' | 'match_phrase_prefix' | 'match_bool_prefix';

export const DEFAULT_MAX_EXPANSIONS = 50;

export interface MatchOptions {
  readonly type: MatchType;
  readonly isLenient: boolean;
  readonly analyzer?: Analyzer;
  /** Whether every word has to be found. */
  readonly requiresAll?: boolean;
  readonly minimumShouldMatch?: string;
  readonly fuzzy?: FuzzyOptions;
  readonly slop?: number;
  readonly maxExpansions?: number;
  /** What a text without words matches. */
  readonly withoutTerms?: Query;
}

function analyzedQuery(field: SearchField, text: string, options: MatchOptions): Query | undefined {
  const { type, isLenient, fuzzy, slop = 0, maxExpansions = DEFAULT_MAX_EXPANSIONS } = options;
  if (!field.takesText) throw fault(field.lacks(type));
  const analyzer = options.analyzer ?? field.analyzer(type.startsWith('match_phrase'));
  const terms = analyzer.terms(text);
  if (terms.length === 0) return options.withoutTerms;
  if (type === 'match_phrase_prefix') return field.phrase(terms, { slop, maxExpansions });
  if (type === 'match_phrase' && terms.length > 1) return field.phrase(terms, { slop });

  // Elasticsearch fails here with a ClassCastException, which a lenient query swallows.
  if (fuzzy && field.typeName === 'version' && !options.analyzer) throw fault(field.lacks('fuzzy match'));
  // A word that something follows, if only a space, is complete.
  const endsInPrefix =
    type === 'match_bool_prefix' &&
    (field.isTokenized || field.typeName === 'keyword' || options.analyzer) &&
    analyzer.normalize(text).endsWith(terms[terms.length - 1]);
  const queries = terms.map((term, i) =>
    leniently(isLenient, () => {
      if (endsInPrefix && i === terms.length - 1) return field.prefix(term, {});
      return fuzzy ? field.fuzzy(term, fuzzy) : field.term(term);
    }),
  );
  if (queries.length === 1) return queries[0];
  return booleanOf(clausesOf(options.requiresAll ? 'must' : 'should', queries));
}

/** Undefined for a text without words, unless `withoutTerms` is given. */
export function matchField(field: SearchField, text: string, options: MatchOptions): Query | undefined {
  const query = leniently(options.isLenient, () => analyzedQuery(field, text, options));
  return query && withMinimumShouldMatch(query, options.minimumShouldMatch);
}

export function matchFields(
  fields: readonly WeightedField[],
  text: string,
  options: MatchOptions,
  tieBreaker = 0,
): Query | undefined {
  if (fields.length === 0) return NONE;
  const queries = fields.flatMap(({ field, boost }) => {
    const query = matchField(field, text, options);
    return query ? [boosted(query, boost)] : [];
  });
  return queries.length > 0 ? bestOf(queries, tieBreaker) : options.withoutTerms;
}
