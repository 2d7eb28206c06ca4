import { createHash } from 'node:crypto';
import {
  descendantsOf,
  expressionsOf,
  findConversion,
  findFunction,
  tryParseQuery,
  type ast,
  type QueryRequest,
} from '../../engine/index.ts';
import type { Offence } from '../shrink/shrink.ts';

/** They only carry values to and from what goes wrong. */
const CARRIERS = new Set(['FROM', 'ROW', 'EVAL', 'KEEP']);
const ORDERINGS = new Set(['<', '<=', '>', '>=']);

/** The commands, functions and operators in a query, in upper case. An alias or a cast goes by its function's name. */
export function ingredientsOf({ commands }: ast.Query): Set<string> {
  const nameOf = (node: ast.Expression): string | undefined => {
    if (node.kind === 'call') return findFunction(node.name)?.name;
    if (node.kind === 'cast') return findConversion(node.type)?.name;
    return node.kind === 'operation' ? node.operator : undefined;
  };
  const functions = commands.flatMap(expressionsOf).flatMap(descendantsOf);
  const names = [...commands.map(({ kind }) => kind), ...functions.flatMap((node) => nameOf(node) ?? [])];
  return new Set(names.map((name) => name.toUpperCase()));
}

/** What two findings have in common if one bug is behind both: a server's error, or else all that shrinking had to leave. */
export function causeOf({ query, violation: { oracle, symptom } }: Offence): string {
  if (oracle === 'failure') return symptom;
  const needed = [...ingredientsOf(query)].filter((name) => !CARRIERS.has(name));
  needed.push(...(query.filter ? ['filter'] : []), ...(query.parameters ? ['params'] : []));
  const names = [...new Set(needed.map((name) => (ORDERINGS.has(name) ? '<' : name)))].sort();
  const effect = oracle === 'equivalence' ? `it is not so that ${symptom}` : symptom;
  return `${names.join(', ') || query.commands[0].kind.toUpperCase()}: ${effect}`;
}

/** What a query is made of, in words: `a query with MV_MAX and SORT`. */
export function subjectOf(request: QueryRequest): string {
  const query = tryParseQuery(request);
  const all = query ? [...ingredientsOf(query)] : [];
  const telling = all.filter((name) => !CARRIERS.has(name));
  const names = (telling.length > 0 ? telling : all).map((name) => (/^\w/.test(name) ? name : `\`${name}\``));
  if (request.filter) names.push('a filter');
  return names.length > 0 ? `a query with ${new Intl.ListFormat('en-GB').format(names)}` : 'a query';
}

/** Safe as the name of a folder and of a test. */
export function idOf(cause: string): string {
  const words = cause.toLowerCase().match(/[a-z\d_]+/g) ?? [];
  const digest = createHash('sha256').update(cause).digest('hex');
  return `${words.join('-').slice(0, 40).replace(/-$/, '')}-${digest.slice(0, 6)}`;
}
