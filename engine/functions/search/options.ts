import type { JsonObject } from '../../common/index.ts';
import { fitsInteger, isList, parseJavaDouble, parseWholeNumber, typeModule } from '../../types/index.ts';
import type { CallOptions, CallSite, Option } from '../definition.ts';

type OptionType = 'boolean' | 'integer' | 'float' | 'keyword';

/** Elasticsearch lists them in another order each time it is started. */
export type OptionTypes = Readonly<Record<string, OptionType>>;

export const MATCH_OPTIONS: OptionTypes = {
  auto_generate_synonyms_phrase_query: 'boolean',
  minimum_should_match: 'keyword',
  prefix_length: 'integer',
  lenient: 'boolean',
  zero_terms_query: 'keyword',
  analyzer: 'keyword',
  fuzzy_transpositions: 'boolean',
  fuzzy_rewrite: 'keyword',
  fuzziness: 'keyword',
  max_expansions: 'integer',
  boost: 'float',
  operator: 'keyword',
};

export const MATCH_PHRASE_OPTIONS: OptionTypes = {
  analyzer: 'keyword',
  zero_terms_query: 'keyword',
  slop: 'integer',
  boost: 'float',
};

export const QSTR_OPTIONS: OptionTypes = {
  auto_generate_synonyms_phrase_query: 'boolean',
  lenient: 'boolean',
  analyzer: 'keyword',
  enable_position_increments: 'boolean',
  fuzzy_transpositions: 'boolean',
  fuzziness: 'keyword',
  default_operator: 'keyword',
  fuzzy_max_expansions: 'integer',
  analyze_wildcard: 'boolean',
  rewrite: 'keyword',
  minimum_should_match: 'keyword',
  default_field: 'keyword',
  phrase_slop: 'integer',
  boost: 'float',
  fuzzy_prefix_length: 'integer',
  time_zone: 'keyword',
  allow_leading_wildcard: 'boolean',
  quote_analyzer: 'keyword',
  quote_field_suffix: 'keyword',
  max_determinized_states: 'integer',
};

export const KQL_OPTIONS: OptionTypes = {
  case_insensitive: 'boolean',
  default_field: 'keyword',
  time_zone: 'keyword',
  boost: 'float',
};

export const KNN_OPTIONS: OptionTypes = {
  k: 'integer',
  boost: 'float',
  min_candidates: 'integer',
  rescore_oversample: 'float',
  similarity: 'float',
  visit_percentage: 'float',
};

/** An option's value passes through its text, so `"2"` will do for a number. */
function optionText({ type, value }: Option): string {
  if (value === null) return 'null';
  const module = typeModule(type);
  return isList(value) ? `[${value.map((item) => module.print(item)).join(', ')}]` : module.print(value);
}

const FITS: Record<OptionType, (text: string) => boolean> = {
  boolean: (text) => /^(true|false)$/i.test(text),
  integer: (text) => fitsInteger(parseWholeNumber(text) ?? Infinity),
  float: (text) => parseJavaDouble(text) !== undefined,
  keyword: () => true,
};

export function checkOptions({ options, source }: CallSite, types: OptionTypes): string | undefined {
  for (const [name, literal] of options?.entries ?? []) {
    const invalid = `Invalid option [${name}] in [${source.text}]`;
    if (!Object.hasOwn(types, name)) return `${invalid}, expected one of [${Object.keys(types).join(', ')}]`;
    const text = optionText(literal);
    if (!FITS[types[name]](text)) return `${invalid}, cannot cast [${text}] to [${types[name]}]`;
  }
  return undefined;
}

/** The options of a full-text function, as the parameters of its Query DSL query. */
export function optionsAsJson(options: CallOptions | undefined): JsonObject {
  const entries = [...(options?.entries ?? [])].map(([name, literal]) => {
    const text = optionText(literal);
    return [
      name,
      (MATCH_OPTIONS[name] ?? QSTR_OPTIONS[name] ?? KQL_OPTIONS[name]) === 'boolean' ? text.toLowerCase() : text,
    ] as const;
  });
  return Object.fromEntries(entries);
}
