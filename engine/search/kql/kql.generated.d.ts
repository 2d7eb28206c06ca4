import type { Kql } from './tree.ts';

/** Null for a blank text. */
export function parse(text: string, options: { hasValueLists: boolean }): Kql | null;
