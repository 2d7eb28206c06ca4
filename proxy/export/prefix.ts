import { quoteString, type Json, type JsonObject } from '../../engine/index.ts';
import { withLeaves } from '../json-leaves.ts';
import { valueOfString, withTokens } from '../query-text.ts';
import type { Bundle, Test } from './bundle.ts';
import { reworded } from './reworded.ts';

/** Renames the indices and aliases, in the data, the queries and the answers. */
export function withPrefix({ tests, indices }: Bundle, prefix: string): Bundle {
  const names = new Set(indices.flatMap(({ name, aliases }) => [name, ...Object.keys(aliases)]));
  return {
    tests: tests.map((test) => renamed(test, names, prefix)),
    indices: indices.map((index) => ({
      ...index,
      name: prefix + index.name,
      aliases: Object.fromEntries(Object.entries(index.aliases).map(([name, alias]) => [prefix + name, alias])),
    })),
  };
}

function renamed(test: Test, names: ReadonlySet<string>, prefix: string): Test {
  const { request } = test;
  // An exclusion starts with a minus, and date math with an angle bracket.
  const patterns = (list: string): string => list.replace(/(?:^|,)\s*-?<?/g, (start) => start + prefix);
  const showsIndex = /\b_index\b/.test(request.query);
  const value = (json: Json): Json =>
    showsIndex && typeof json === 'string' && names.has(json) ? prefix + json : json;
  const query = withTokens(request.query, ({ kind, text, namesIndex }, at, all) => {
    const isSelector = all[at - 1]?.kind === '::';
    if (kind !== 'string') return namesIndex && !isSelector ? patterns(text) : undefined;
    if (namesIndex) return quoteString(patterns(valueOfString(text)));
    const other = value(valueOfString(text));
    return other === valueOfString(text) ? undefined : quoteString(String(other));
  });
  const filter =
    request.filter &&
    withLeaves(request.filter, (leaf, path) => (path.includes('_index') ? patterns(String(leaf)) : leaf));

  const text = (said: string): string =>
    said.replace(/(?<= in \[)[^\]]+/g, (list) =>
      list.replace(/[^, ]+/g, (name) => (names.has(name) ? prefix + name : name)),
    );
  return reworded(
    { ...test, request: { ...request, filter: filter as JsonObject | undefined } },
    { query, text, value },
  );
}
