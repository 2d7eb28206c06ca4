import { parseJavaDouble } from '../../types/index.ts';
import { leniently, shardError } from '../faults.ts';
import { FlattenedKeyField } from '../fields/keyword-fields.ts';
import { between } from '../fields/scales.ts';
import { mapBounds, type FuzzyOptions, type Interval, type SearchField } from '../fields/search-field.ts';
import { normalizePattern } from '../fields/string-field.ts';
import { readFuzziness } from '../fuzziness.ts';
import { DEFAULT_MAX_EXPANSIONS, matchFields, type MatchType } from '../match.ts';
import { ALL, bestOf, booleanOf, boosted, clausesOf, NONE, type Query } from '../query.ts';
import type { FieldPatterns, Shard, WeightedField } from '../shard.ts';
import type { Analyzer } from '../text/analyzers.ts';
import type { Term } from './tree.ts';

export interface QueryStringOptions {
  /** Where a term without a field is looked for. */
  readonly fields: FieldPatterns;
  /** Set if `fields` was given as one name. */
  readonly defaultField?: string;
  readonly isLenient: boolean;
  readonly type?: MatchType;
  readonly tieBreaker?: number;
  readonly phraseTieBreaker?: number;
  readonly requiresAll?: boolean;
  readonly minimumShouldMatch?: string;
  readonly analyzer?: Analyzer;
  readonly quoteAnalyzer?: Analyzer;
  readonly quoteFieldSuffix?: string;
  readonly phraseSlop?: number;
  readonly allowsLeadingWildcard?: boolean;
  readonly analyzesWildcard?: boolean;
  readonly fuzzy?: FuzzyOptions;
  readonly rewrite?: string;
  readonly zone?: string;
  /** No character has a special meaning. */
  readonly isLiteral?: boolean;
}

const DEFAULT_FUZZY: FuzzyOptions = {
  edits: readFuzziness('AUTO'),
  prefixLength: 0,
  maxExpansions: DEFAULT_MAX_EXPANSIONS,
  transpositions: true,
};

const EXISTS = '_exists_';

/** The queries for the single terms of a query string. Undefined stands for a term without words, which is left out. */
export class TermQueries {
  private readonly resolved = new Map<string, WeightedField[]>();

  constructor(
    private readonly shard: Shard,
    readonly options: QueryStringOptions,
    private readonly refusal: string,
  ) {}

  unescape(text: string): string {
    return text.replace(/\\(u[0-9a-fA-F]{4}|.|$)/gs, (_, escaped: string) => {
      if (escaped === 'u' || !escaped) throw shardError(this.refusal, 'An escape sequence is incomplete');
      return escaped.length > 1 ? String.fromCharCode(parseInt(escaped.slice(1), 16)) : escaped;
    });
  }

  term(name: string | undefined, { kind, text, slop }: Term): Query | undefined {
    const { rewrite } = this.options;
    const plain = this.unescape(text);
    switch (kind) {
      case 'word':
        return slop === undefined ? this.words(name, plain) : this.fuzzy(name, plain, slop);
      case 'phrase':
        return this.phrase(name, plain, parseJavaDouble(slop ?? '') ?? this.options.phraseSlop ?? 0);
      case 'prefix':
        return this.onEach(name, (field) => this.prefix(field, plain));
      case 'wildcard':
        return this.wildcard(name, text);
      case 'regexp':
        return this.onEach(name, (field) => field.regexp(text, { rewrite, budget: this.shard.context.budget }));
    }
  }

  range(name: string | undefined, written: Interval<string>): Query | undefined {
    return this.within(
      name,
      mapBounds(written, (text) => this.unescape(text)),
    );
  }

  private within(name: string | undefined, interval: Interval<string>): Query | undefined {
    return this.onEach(name, (field) => {
      const bounds = mapBounds(interval, (text) => this.analyzerOf(field).normalize(text));
      return field.range({ ...bounds, zone: this.options.zone });
    });
  }

  private words(name: string | undefined, text: string): Query | undefined {
    if (name === EXISTS) return this.shard.exists(text);
    const { type = 'match', isLenient, analyzer, requiresAll, tieBreaker, zone, phraseSlop: slop } = this.options;
    if (name !== undefined && text.length > 1) {
      const [, sign, equals, value] = /^([<>])(=(?!$))?(.*)/s.exec(text) ?? [];
      if (sign)
        return this.within(name, { [sign === '>' ? 'lower' : 'upper']: { value, isIncluded: Boolean(equals) } });
      if (zone && /^date(_nanos)?$/.test(this.shard.field(name)?.typeName ?? ''))
        return this.within(name, between(text));
    }
    return matchFields(this.fields(name), text, { type, isLenient, analyzer, requiresAll, slop }, tieBreaker);
  }

  private phrase(name: string | undefined, text: string, slop: number): Query | undefined {
    if (name === EXISTS) return this.shard.exists(text);
    const {
      isLenient,
      phraseTieBreaker: tieBreaker,
      quoteFieldSuffix,
      analyzer,
      quoteAnalyzer = analyzer,
    } = this.options;
    const options = { type: 'match_phrase', isLenient, analyzer: quoteAnalyzer, slop: Math.trunc(slop) } as const;
    return matchFields(
      this.fields(name, name === '*' && this.options.fields.has('*') ? undefined : quoteFieldSuffix),
      text,
      options,
      tieBreaker,
    );
  }

  private fuzzy(name: string | undefined, text: string, fuzziness: string): Query | undefined {
    const { fuzzy = DEFAULT_FUZZY } = this.options;
    const edits = (fuzziness ? readFuzziness(fuzziness) : fuzzy.edits)([...text].length);
    return this.onEach(name, (field) =>
      field.takesText ? field.fuzzy(this.analyzerOf(field).normalize(text), { ...fuzzy, edits: () => edits }) : NONE,
    );
  }

  private prefix(field: SearchField, text: string): Query | undefined {
    const { analyzesWildcard, rewrite, requiresAll } = this.options;
    if (!field.takesText) return NONE;
    if (!field.isTokenized) return field.prefix(text, { rewrite });
    const analyzer = this.analyzerOf(field);
    const terms = analyzesWildcard ? analyzer.terms(text) : [analyzer.normalize(text)];
    const queries = terms.map((term, i) =>
      i === terms.length - 1 ? field.prefix(term, { rewrite }) : field.term(term),
    );
    return queries.length > 1 ? booleanOf(clausesOf(requiresAll ? 'must' : 'should', queries)) : queries.at(0);
  }

  private wildcard(name: string | undefined, pattern: string): Query | undefined {
    const { allowsLeadingWildcard = true, analyzesWildcard, rewrite } = this.options;
    if (pattern === '*' && name !== undefined) return name === '*' ? ALL : this.shard.exists(name);
    if (!allowsLeadingWildcard && /^[*?]/.test(pattern) && this.fields(name).length > 0) {
      throw shardError(this.refusal, "'*' or '?' not allowed as first character in WildcardQuery");
    }
    return this.onEach(name, (field) => {
      if (field instanceof FlattenedKeyField) return field.wildcardInQueryString(pattern);
      if (field.typeName === 'version') throw field.refuseWildcards('wildcard');
      const analyzer = field.isTokenized && !analyzesWildcard ? field.analyzer() : this.analyzerOf(field);
      return field.wildcard(
        normalizePattern(pattern, (text) => analyzer.normalize(text)),
        { rewrite, budget: this.shard.context.budget },
      );
    });
  }

  private onEach(name: string | undefined, build: (field: SearchField) => Query | undefined): Query | undefined {
    const fields = this.fields(name);
    if (fields.length === 0) return NONE;
    const queries = fields.flatMap(({ field, boost }) => {
      const query = leniently(this.options.isLenient, () => build(field));
      return query ? [boosted(query, boost)] : [];
    });
    return queries.length > 0 ? bestOf(queries, this.options.tieBreaker) : undefined;
  }

  private analyzerOf(field: SearchField): Analyzer {
    return this.options.analyzer ?? field.analyzer();
  }

  private fields(name: string | undefined, suffix?: string): WeightedField[] {
    const key = JSON.stringify([name, suffix]);
    let fields = this.resolved.get(key);
    if (!fields) {
      fields = this.shard.weightedFields(
        name === undefined ? this.options.fields : new Map([[name, 1]]),
        suffix,
        name !== undefined,
      );
      this.resolved.set(key, fields);
    }
    return fields;
  }
}
