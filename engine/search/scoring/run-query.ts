import type { Budget } from '../../common/index.ts';
import {
  booleanOf,
  clausesOf,
  type BooleanQuery,
  type Clause,
  type PhraseQuery,
  type Query,
  type TermQuery,
} from '../query.ts';
import type { TermIndex } from '../text/term-index.ts';
import { bm25 } from './bm25.ts';
import { phraseFrequency } from './phrase-frequency.ts';

/** One entry for each document of an index. */
export interface Matches {
  /** 1 where the document matches. */
  readonly matched: Uint8Array;
  /** 0 where it does not. */
  readonly scores: Float64Array;
}

interface Scope {
  /** The number of documents. */
  readonly length: number;
  readonly budget: Budget;
}

/** Is told of each matching document once. */
type Collector = (document: number, score: number) => void;

function collectTerm({ index, term, documentFrequency }: TermQuery, boost: number, collect: Collector): void {
  const score = bm25(index, [documentFrequency ?? index.documentFrequency(term)], boost);
  const { documents } = index.postings(term);
  for (let start = 0, end = 0; start < documents.length; start = end) {
    while (documents[end] === documents[start]) end++;
    collect(documents[start], score(documents[start], end - start));
  }
}

function positionsByDocument(index: TermIndex, terms: readonly string[]): Map<number, number[]> {
  const byDocument = new Map<number, number[]>();
  for (const { documents, positions } of terms.map((term) => index.postings(term))) {
    documents.forEach((document, i) => {
      if (!byDocument.get(document)?.push(positions[i])) byDocument.set(document, [positions[i]]);
    });
  }
  if (terms.length > 1) for (const positions of byDocument.values()) positions.sort((a, b) => a - b);
  return byDocument;
}

function collectPhrase({ index, slots, slop }: PhraseQuery, budget: Budget, boost: number, collect: Collector): void {
  const frequencies = slots.flat().map((term) => index.documentFrequency(term));
  const score = bm25(index, frequencies, boost);
  const found = slots.map((terms) => {
    budget.checkTime();
    return positionsByDocument(index, terms);
  });
  for (const document of found[0].keys()) {
    const positions = found.map((byDocument) => byDocument.get(document));
    const frequency = positions.every((list) => list !== undefined) ? phraseFrequency(positions, slop, budget) : 0;
    if (frequency > 0) collect(document, score(document, frequency));
  }
}

function alternativesOf(query: Query): readonly Clause[] | undefined {
  if (query.kind === 'any') return clausesOf('should', query.queries());
  if (query.kind !== 'boolean' || query.minimumShouldMatch > 1) return undefined;
  return query.clauses.every(({ occur }) => occur === 'should') ? query.clauses : undefined;
}

/** Nested alternatives are added up in one go, which shows in the last digit of a score. */
function flattened(clauses: readonly Clause[], budget: Budget): Clause[] {
  return clauses.flatMap((clause) => {
    budget.checkTime();
    const alternatives = clause.occur === 'should' && alternativesOf(clause.query);
    return alternatives ? flattened(alternatives, budget) : [clause];
  });
}

function collectBoolean(query: BooleanQuery, scope: Scope, boost: number, collect: Collector): void {
  const { length, budget } = scope;
  const clauses = query.minimumShouldMatch > 1 ? query.clauses : flattened(query.clauses, budget);
  const required = clauses.filter(({ occur }) => occur === 'must' || occur === 'filter').length;
  const wanted = Math.max(query.minimumShouldMatch, required === 0 ? 1 : 0);
  const unmet = new Int32Array(length).fill(required);
  const optionalCounts = new Int32Array(length);
  const requiredScores = new Float64Array(length);
  const optionalScores = new Float64Array(length);
  for (const { occur, query: clause } of clauses) {
    collectMatches(clause, scope, boost, (document, score) => {
      if (occur === 'should') {
        optionalCounts[document]++;
        optionalScores[document] += score;
      } else unmet[document] += occur === 'must_not' ? 1 : -1;
      if (occur === 'must') requiredScores[document] += score;
    });
  }
  for (let document = 0; document < length; document++) {
    if (unmet[document] > 0 || optionalCounts[document] < wanted) continue;
    collect(document, Math.fround(Math.fround(requiredScores[document]) + Math.fround(optionalScores[document])));
  }
}

function collectBest(query: Query & { kind: 'best' }, scope: Scope, boost: number, collect: Collector): void {
  const best = new Float64Array(scope.length).fill(-1);
  const sums = new Float64Array(scope.length);
  for (const part of query.queries) {
    collectMatches(part, scope, boost, (document, score) => {
      best[document] = Math.max(best[document], score);
      sums[document] += score;
    });
  }
  best.forEach((score, document) => {
    if (score >= 0) collect(document, Math.fround(score + (sums[document] - score) * query.tieBreaker));
  });
}

function collectMatches(query: Query, scope: Scope, boost: number, collect: Collector): void {
  const { length } = scope;
  scope.budget.checkTime();
  const collectWhere = (accepts: (document: number) => boolean): void => {
    for (let document = 0; document < length; document++) if (accepts(document)) collect(document, boost);
  };
  switch (query.kind) {
    case 'none':
      return;
    case 'all':
      return collectWhere(() => true);
    case 'documents':
      return collectWhere(query.accepts);
    case 'scored':
      return query.scores.forEach((score, document) => collect(document, Math.fround(score * boost)));
    case 'any term': {
      const found = new Uint8Array(length);
      for (const term of query.index.terms().filter(query.accepts)) {
        for (const document of query.index.postings(term).documents) found[document] = 1;
      }
      return collectWhere((document) => found[document] === 1);
    }
    case 'term':
      return collectTerm(query, boost, collect);
    case 'phrase':
      return collectPhrase(query, scope.budget, boost, collect);
    case 'boolean':
      return collectBoolean(query, scope, boost, collect);
    case 'any':
      return collectBoolean(booleanOf(clausesOf('should', query.queries())), scope, boost, collect);
    case 'best':
      return collectBest(query, scope, boost, collect);
    case 'boost':
      return collectMatches(query.query, scope, Math.fround(boost * query.boost), collect);
    case 'constant':
      return collectMatches(query.query, scope, 1, (document) => collect(document, boost));
  }
}

/** Runs a query on an index of `length` documents. */
export function runQuery(query: Query, length: number, budget: Budget): Matches {
  const matches = { matched: new Uint8Array(length), scores: new Float64Array(length) };
  collectMatches(query, { length, budget }, 1, (document, score) => {
    matches.matched[document] = 1;
    matches.scores[document] = score;
  });
  return matches;
}
