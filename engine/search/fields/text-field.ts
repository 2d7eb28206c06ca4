import { flagOf, textOf, type FieldView, type IndexView } from '../../store/index.ts';
import { unsupported } from '../../common/index.ts';
import { compareUtf8 } from '../../types/index.ts';
import { fault } from '../faults.ts';
import { anyOf, NONE, type Query } from '../query.ts';
import { definesAnalyzer, findAnalyzer, type Analyzer } from '../text/analyzers.ts';
import type { Indexing } from '../text/term-index.ts';
import type { PhraseOptions } from './search-field.ts';
import { isIndexed, isScored, requireSearchable } from './storage.ts';
import { StringField } from './string-field.ts';

const DEFAULT_POSITION_GAP = 100;

/** The first analyzer that the field names, or else the first default that the index defines. */
function analyzerFor({ settings }: IndexView, { mapping }: FieldView, options: string[], defaults: string[]): Analyzer {
  const named = options.map((option) => mapping[option]).find((name) => name !== undefined);
  const name = textOf(named ?? defaults.find((fallback) => definesAnalyzer(fallback, settings)) ?? 'default');
  const analyzer = findAnalyzer(name, settings);
  if (!analyzer) throw unsupported(`analyzer [${name}]`);
  return analyzer;
}

function indexingOf(index: IndexView, field: FieldView): Indexing {
  requireSearchable(field);
  const { mapping } = field;
  const analyzer = analyzerFor(index, field, ['analyzer'], []);
  return {
    terms: (value) => analyzer.terms(value as string),
    gap: Number(mapping.position_increment_gap ?? DEFAULT_POSITION_GAP),
    hasFrequencies: mapping.index_options !== 'docs',
    hasNorms: flagOf(mapping.norms, true),
  };
}

export class TextField extends StringField {
  override readonly isTokenized = true;

  constructor(
    index: IndexView,
    private readonly field: FieldView,
  ) {
    super(field.name, textOf(field.mapping.type), {
      block: index.indexed(field.name),
      indexing: () => indexingOf(index, field),
      isScored: isScored(field),
      analyzer(forPhrase) {
        const options = ['search_quote_analyzer', 'search_analyzer', 'analyzer'].slice(forPhrase ? 0 : 1);
        return analyzerFor(index, field, options, ['default_search_quoted', 'default_search'].slice(forPhrase ? 0 : 1));
      },
    });
  }

  override phrase(terms: readonly string[], { slop, maxExpansions }: PhraseOptions): Query {
    const { index_options: kept } = this.field.mapping;
    if (terms.length > 1 && (!isIndexed(this.field) || kept === 'docs' || kept === 'freqs')) {
      throw fault(`field:[${this.name}] was indexed without position data; cannot run PhraseQuery`);
    }
    if (slop < 0) throw fault(`Slop must be >= 0, got ${slop}`);
    if (!isIndexed(this.field)) return NONE;
    const index = this.termIndex();
    const slots = terms.map((term, i) => {
      if (maxExpansions === undefined || i < terms.length - 1) return [term];
      const completions = index.terms().filter((known) => known.startsWith(term));
      return completions.sort(compareUtf8).slice(0, maxExpansions);
    });
    if (slots.length > 1) return this.scored({ kind: 'phrase', index, slots, slop });
    return anyOf(slots[0].map((term) => this.term(term)));
  }
}
