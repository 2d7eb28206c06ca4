import type { Feature } from '../../dialect/index.ts';
import type { Source } from '../../common/index.ts';
import type { Token } from './tokenize.ts';
import type { Statement } from './tree.ts';

export interface GrammarOptions {
  has(feature: Feature): boolean;
  /** These two lead from offsets in the grammar's input to the query. */
  tokenAt(offset: number): Token;
  sourceOf(range: { start: number; end: number }): Source;
}

export class SyntaxError extends Error {
  readonly expected: readonly { readonly text?: string }[];
  readonly location: { readonly start: { readonly offset: number } };
}

export function parse(kinds: string, options: GrammarOptions): Statement;
