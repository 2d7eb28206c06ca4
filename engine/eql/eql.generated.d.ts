import type { Source } from '../common/index.ts';
import type { Query } from './tree.ts';

export interface Location {
  readonly start: Omit<Source, 'text'>;
  readonly end: { readonly offset: number };
}

export class SyntaxError extends Error {
  readonly expected: readonly { readonly type: string; readonly text?: string; readonly description?: string }[];
  readonly location: Location;
}

export function parse(query: string, options: { sourceOf(location: Location): Source }): Query;
