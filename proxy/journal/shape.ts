import { withoutLiterals } from './literals.ts';

/** The same for queries that differ only in their literals, the length of their lists, and their layout. */
export function shapeOf(query: string): string {
  return withoutLiterals(query)
    .replace(/\s+/g, ' ')
    .replace(/ ?([|,]) ?/g, (_, sign: string) => (sign === '|' ? ' | ' : ', '))
    .replace(/([(,[=<>] ?)-\?/g, '$1?')
    .replace(/\?(?:, \?)+/g, '?')
    .trim();
}
