import type { Source } from '../../common/index.ts';
import type { Token } from './tokenize.ts';
import type { Command } from './tree.ts';

/** How the grammar gets from offsets in its input to the query. */
export interface TokenLookup {
  tokenAt(offset: number): Token;
  sourceOf(range: { start: number; end: number }): Source;
}

export class SyntaxError extends Error {
  readonly expected: readonly { readonly text?: string }[];
  readonly location: { readonly start: { readonly offset: number } };
}

export function parse(kinds: string, lookup: TokenLookup): Command[];
