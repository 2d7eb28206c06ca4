import type { Block } from '../columns/index.ts';
import type { Scalar } from '../types/index.ts';
import type { TermIndex } from './text/term-index.ts';

export type Occur = 'must' | 'filter' | 'should' | 'must_not';

export interface Clause {
  readonly occur: Occur;
  readonly query: Query;
}

export interface BooleanQuery {
  readonly kind: 'boolean';
  readonly clauses: readonly Clause[];
  /** How many `should` clauses have to match. With no `must` or `filter` clause, one always has to. */
  readonly minimumShouldMatch: number;
}

export interface TermQuery {
  readonly kind: 'term';
  readonly index: TermIndex;
  readonly term: string;
  /** Stands in for the term's own, so that a misspelling does not score high for being rare. */
  readonly documentFrequency?: number;
}

export interface PhraseQuery {
  readonly kind: 'phrase';
  readonly index: TermIndex;
  /** For each position, the terms that may stand there. */
  readonly slots: readonly (readonly string[])[];
  readonly slop: number;
}

/** What every search language comes down to, for one index. Only terms and phrases score by relevance. */
export type Query =
  | { readonly kind: 'all' }
  | { readonly kind: 'none' }
  | { readonly kind: 'documents'; readonly accepts: (document: number) => boolean }
  /** The documents that match, with their scores. */
  | { readonly kind: 'scored'; readonly scores: ReadonlyMap<number, number> }
  | { readonly kind: 'any term'; readonly index: TermIndex; readonly accepts: (term: string) => boolean }
  | TermQuery
  | PhraseQuery
  | BooleanQuery
  /** Alternatives that `minimum_should_match` does not count. They are worked out on use, within the time limit. */
  | { readonly kind: 'any'; readonly queries: () => readonly Query[] }
  /** The best score, plus a share of the others. */
  | { readonly kind: 'best'; readonly queries: readonly Query[]; readonly tieBreaker: number }
  | { readonly kind: 'boost'; readonly query: Query; readonly boost: number }
  | { readonly kind: 'constant'; readonly query: Query };

export const ALL: Query = { kind: 'all' };
export const NONE: Query = { kind: 'none' };

export function booleanOf(clauses: readonly Clause[], minimumShouldMatch = 0): BooleanQuery {
  return { kind: 'boolean', clauses, minimumShouldMatch };
}

export function clausesOf(occur: Occur, queries: readonly Query[]): Clause[] {
  return queries.map((query) => ({ occur, query }));
}

export function anyOf(queries: readonly Query[]): Query {
  return queries.every(({ kind }) => kind === 'none') ? NONE : { kind: 'any', queries: () => queries };
}

/** Clauses that only exclude are taken to exclude from all documents. */
export function withNegativesFixed(query: BooleanQuery): BooleanQuery {
  const { clauses } = query;
  if (clauses.length === 0 || clauses.some(({ occur }) => occur !== 'must_not')) return query;
  return { ...query, clauses: [...clauses, { occur: 'filter', query: ALL }] };
}

export function bestOf(queries: readonly Query[], tieBreaker = 0): Query {
  return queries.length === 1 ? queries[0] : { kind: 'best', queries, tieBreaker };
}

export function boosted(query: Query, boost: number): Query {
  return boost === 1 || query.kind === 'none' ? query : { kind: 'boost', query, boost };
}

export function constantScore(query: Query): Query {
  return query.kind === 'none' ? query : { kind: 'constant', query };
}

/** The documents of which some value passes a test. */
export function anyValue<T extends Scalar>(block: Block, test: (value: T) => boolean): Query & { kind: 'documents' } {
  const accepts = (document: number): boolean => {
    const first = block.firstSlot(document);
    for (let slot = first + block.count(document) - 1; slot >= first; slot--) {
      if (test(block.at(slot) as T)) return true;
    }
    return false;
  };
  return { kind: 'documents', accepts };
}
