import type { Block } from '../../columns/index.ts';
import { compileInTurns, compileLuceneRegexp, compileWildcard, type Matcher } from '../../patterns/index.ts';
import { compareUtf8 } from '../../types/index.ts';
import { anyValue, constantScore, type Query } from '../query.ts';
import { KEYWORD_ANALYZER, type Analyzer } from '../text/analyzers.ts';
import { termIndexOf, type Indexing, type TermIndex } from '../text/term-index.ts';
import { expandTerms, fuzzyLikeness, type Likeness } from './expansion.ts';
import {
  isWithin,
  mapBounds,
  operandText,
  SearchField,
  type FuzzyOptions,
  type Operand,
  type PatternOptions,
  type Range,
} from './search-field.ts';

/** Each value is one term. */
export const WHOLE_VALUES: Indexing = {
  terms: (value) => [value as string],
  gap: 0,
  hasFrequencies: false,
  hasNorms: false,
};

export interface StringFieldOptions {
  readonly block: Block;
  /** Throws if the field cannot be searched. */
  readonly indexing?: () => Indexing;
  /** If not, all matches score alike. */
  readonly isScored: boolean;
  readonly analyzer?: (forPhrase: boolean) => Analyzer;
  /** What the field does to the strings of term-level queries. */
  readonly normalize?: (text: string) => string;
  readonly compare?: (a: string, b: string) => number;
}

function matcherOf(
  compile: typeof compileLuceneRegexp,
  pattern: string,
  { budget, ...options }: PatternOptions,
): Matcher {
  const key = JSON.stringify([compile === compileWildcard, pattern, options]);
  return budget ? compileInTurns(budget, key, () => compile(pattern, options)) : compile(pattern, options).finish();
}

/** Changes the literal parts of a wildcard pattern. */
export function normalizePattern(pattern: string, normalize: (text: string) => string): string {
  return pattern.replace(/(\\.|[?*])|[^\\?*]+/gsu, (part, special?: string) => special ?? normalize(part));
}

function literalPattern(text: string): string {
  return text.replace(/[\\?*]/g, '\\$&');
}

/** A field that is searched through its terms. */
export class StringField extends SearchField {
  constructor(
    name: string,
    typeName: string,
    protected readonly options: StringFieldOptions,
  ) {
    super(name, typeName);
  }

  override analyzer(forPhrase = false): Analyzer {
    return this.options.analyzer?.(forPhrase) ?? KEYWORD_ANALYZER;
  }

  override exists(): Query {
    return anyValue(this.options.block, () => true);
  }

  override term(value: Operand): Query {
    return this.scored({ kind: 'term', index: this.termIndex(), term: this.termOf(value) });
  }

  override terms(values: readonly Operand[]): Query {
    const wanted = new Set(values.map((value) => this.termOf(value)));
    return this.termsThat((term) => wanted.has(term));
  }

  override termInAnyCase(value: Operand): Query {
    return this.termsThat(compileWildcard(literalPattern(this.termOf(value)), { caseInsensitive: true }).finish());
  }

  override range(range: Range): Query {
    const interval = mapBounds(range, (value) => this.termOf(value));
    return this.termsThat((term) => isWithin(interval, term, this.options.compare ?? compareUtf8));
  }

  override prefix(prefix: string, options: PatternOptions): Query {
    const start = this.termOf(prefix);
    if (options.caseInsensitive)
      return this.termsThat(compileWildcard(`${literalPattern(start)}*`, options).finish(), options);
    return this.termsThat((term) => term.startsWith(start), options);
  }

  override wildcard(pattern: string, options: PatternOptions): Query {
    const normalized = normalizePattern(pattern, (text) => this.termOf(text));
    return this.termsThat(matcherOf(compileWildcard, normalized, options), options);
  }

  override regexp(pattern: string, options: PatternOptions): Query {
    return this.termsThat(matcherOf(compileLuceneRegexp, this.termOf(pattern), options), options);
  }

  override fuzzy(text: string, options: FuzzyOptions): Query {
    const rewrite = options.rewrite ?? `top_terms_blended_freqs_${options.maxExpansions}`;
    return expandTerms(
      this.termIndex(),
      this.likenessTo(this.termOf(text), options),
      this.options.isScored ? rewrite : undefined,
    );
  }

  protected likenessTo(text: string, options: FuzzyOptions): Likeness {
    return fuzzyLikeness(text, options);
  }

  protected termIndex(): TermIndex {
    return termIndexOf(this.options.block, this.options.indexing?.() ?? WHOLE_VALUES);
  }

  protected scored(query: Query): Query {
    return this.options.isScored ? query : constantScore(query);
  }

  protected termOf(value: Operand): string {
    const text = operandText(value);
    return this.options.normalize?.(text) ?? text;
  }

  private termsThat(accepts: (term: string) => boolean, { rewrite }: PatternOptions = {}): Query {
    const likeness = (term: string): number | undefined => (accepts(term) ? 1 : undefined);
    return expandTerms(this.termIndex(), likeness, this.options.isScored ? rewrite : undefined);
  }
}
