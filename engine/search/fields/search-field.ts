import type { Budget } from '../../common/index.ts';
import { printDouble } from '../../types/index.ts';
import { fault, shardError } from '../faults.ts';
import { anyOf, constantScore, type Query } from '../query.ts';
import { KEYWORD_ANALYZER, type Analyzer } from '../text/analyzers.ts';

/** A value in a query. A whole number is a bigint, and a number is a double. */
export type Operand = string | boolean | bigint | number;

export function operandText(operand: Operand): string {
  return typeof operand === 'number' ? printDouble(operand) : String(operand);
}

export interface Bound<T = Operand> {
  readonly value: T;
  readonly isIncluded: boolean;
}

export interface Interval<T = Operand> {
  readonly lower?: Bound<T>;
  readonly upper?: Bound<T>;
}

export const RELATIONS = ['intersects', 'contains', 'within'] as const;

export interface Range extends Interval {
  /** For dates. */
  readonly format?: string;
  readonly zone?: string;
  /** For fields whose values are ranges. */
  readonly relation?: (typeof RELATIONS)[number];
}

export function isWithin<T>({ lower, upper }: Interval<T>, value: T, compare: (a: T, b: T) => number): boolean {
  if (lower && compare(value, lower.value) < (lower.isIncluded ? 0 : 1)) return false;
  return !upper || compare(upper.value, value) >= (upper.isIncluded ? 0 : 1);
}

export function mapBounds<T, U>({ lower, upper }: Interval<T>, change: (value: T) => U): Interval<U> {
  return {
    lower: lower && { ...lower, value: change(lower.value) },
    upper: upper && { ...upper, value: change(upper.value) },
  };
}

export interface PatternOptions {
  readonly caseInsensitive?: boolean;
  /** How the terms that fit are chosen and scored. */
  readonly rewrite?: string;
  /** The optional operators that a regular expression may use. */
  readonly operators?: string;
  /** For a pattern that a user wrote, which may be slow to compile. */
  readonly budget?: Budget;
}

export interface FuzzyOptions {
  /** How many edits a term of this many characters may take. */
  readonly edits: (length: number) => number;
  readonly prefixLength: number;
  readonly maxExpansions: number;
  readonly transpositions: boolean;
  readonly rewrite?: string;
}

export interface PhraseOptions {
  readonly slop: number;
  /** The last word is a prefix, which stands for this many terms at most. */
  readonly maxExpansions?: number;
}

/** The queries on one field of one index. Each kind of field overrides those that it does not refuse. */
export abstract class SearchField {
  /** Whether the queries that take free text work on it. */
  readonly takesText: boolean = true;
  /** Whether its values are split into words. */
  readonly isTokenized: boolean = false;

  constructor(
    readonly name: string,
    /** The `type` of its mapping. */
    readonly typeName: string,
  ) {}

  abstract exists(): Query;

  abstract term(value: Operand): Query;

  analyzer(_forPhrase = false): Analyzer {
    return KEYWORD_ANALYZER;
  }

  terms(values: readonly Operand[]): Query {
    return constantScore(anyOf(values.map((value) => this.term(value))));
  }

  termInAnyCase(_value: Operand): Query {
    throw shardError(
      `[${this.name}] field which is of type [${this.typeName}], does not support case insensitive term queries`,
    );
  }

  range(_range: Range): Query {
    throw fault(this.lacks('range'));
  }

  prefix(_prefix: string, _options: PatternOptions): Query {
    throw this.refuseWildcards('prefix');
  }

  wildcard(_pattern: string, _options: PatternOptions): Query {
    throw this.refuseWildcards('wildcard');
  }

  regexp(_pattern: string, _options: PatternOptions): Query {
    throw shardError(this.onlyOn('regexp', 'keyword and text'));
  }

  fuzzy(_text: string, _options: FuzzyOptions): Query {
    throw fault(this.onlyOn('fuzzy', 'keyword and text'));
  }

  phrase(_terms: readonly string[], { maxExpansions }: PhraseOptions): Query {
    throw fault(this.onlyOn(maxExpansions === undefined ? 'phrase' : 'phrase prefix', 'text'));
  }

  refuseWildcards(query: string): Error {
    return shardError(this.onlyOn(query, 'keyword, text and wildcard'));
  }

  lacks(query: string): string {
    return `Field [${this.name}] of type [${this.typeName}] does not support ${query} queries`;
  }

  private onlyOn(query: string, types: string): string {
    return `Can only use ${query} queries on ${types} fields - not on [${this.name}] which is of type [${this.typeName}]`;
  }
}
