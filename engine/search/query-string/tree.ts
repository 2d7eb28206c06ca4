import type { Interval } from '../fields/search-field.ts';

export interface Term {
  /** The text of a `prefix` lacks its star. */
  readonly kind: 'word' | 'phrase' | 'prefix' | 'wildcard' | 'regexp';
  readonly text: string;
  /** What follows a tilde. */
  readonly slop?: string;
}

export type Operand = { readonly boost?: number } & (
  Term | ({ readonly kind: 'range' } & Interval<string>) | { readonly kind: 'group'; readonly clauses: readonly Part[] }
);

export interface WrittenClause {
  readonly kind: 'clause';
  /** What joins it to the clause before. */
  readonly conjunction?: 'and' | 'or';
  readonly modifier?: 'required' | 'prohibited';
  readonly field?: string;
  readonly operand: Operand;
}

export type Part = WrittenClause | { readonly kind: 'words'; readonly text: string };
