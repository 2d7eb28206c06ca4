// A prefix, a pattern or a misspelt word stands for many terms. `rewrite` says which of them count, and how they score.
import { compareUtf8 } from '../../types/index.ts';
import { fault } from '../faults.ts';
import { boosted, constantScore, type Query } from '../query.ts';
import { editDistance } from '../text/edit-distance.ts';
import type { TermIndex } from '../text/term-index.ts';
import type { FuzzyOptions } from './search-field.ts';

/** How well a term fits, from 0 to 1, or undefined if it does not. */
export type Likeness = (term: string) => number | undefined;

const CONSTANT_REWRITE = /^constant_score(_blended|_boolean)?$/;
const SCORING_REWRITE = /^(?:scoring_boolean|top_terms_(boost_|blended_freqs_)?(\d+))$/;

export function checkRewrite(rewrite: string): void {
  if (CONSTANT_REWRITE.test(rewrite) || SCORING_REWRITE.test(rewrite)) return;
  throw fault(`Failed to parse rewrite_method [${rewrite}]`);
}

function scoredTerms(index: TermIndex, likeness: Likeness, rewrite: string): Query[] {
  const [, scoring, size] = SCORING_REWRITE.exec(rewrite) ?? [];
  const chosen = index
    .terms()
    .flatMap((term) => {
      const boost = likeness(term);
      return boost === undefined ? [] : [{ term, boost }];
    })
    .sort((a, b) => b.boost - a.boost || compareUtf8(a.term, b.term))
    .slice(0, Number(size ?? Infinity));
  const documentFrequency =
    scoring === 'blended_freqs_'
      ? chosen.reduce((most, { term }) => Math.max(most, index.documentFrequency(term)), 0)
      : undefined;
  return chosen.map(({ term, boost }) => {
    const query: Query = { kind: 'term', index, term, documentFrequency };
    return boosted(scoring === 'boost_' ? constantScore(query) : query, Math.max(0, boost));
  });
}

export function expandTerms(index: TermIndex, likeness: Likeness, rewrite = 'constant_score'): Query {
  return CONSTANT_REWRITE.test(rewrite)
    ? { kind: 'any term', index, accepts: (term) => likeness(term) !== undefined }
    : { kind: 'any', queries: () => scoredTerms(index, likeness, rewrite) };
}

export function fuzzyLikeness(text: string, { edits, prefixLength, transpositions }: FuzzyOptions): Likeness {
  const characters = [...text];
  const limit = edits(characters.length);
  const prefix = characters.slice(0, prefixLength).join('');
  const rest = characters.slice(prefixLength);
  return (term) => {
    if (!term.startsWith(prefix)) return undefined;
    const distance = editDistance(rest, [...term.slice(prefix.length)], limit, transpositions);
    if (distance > limit) return undefined;
    return distance === 0 ? 1 : Math.fround(1 - Math.fround(distance / Math.min(characters.length, [...term].length)));
  };
}
