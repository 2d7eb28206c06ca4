import { ElasticsearchError, matchesWildcard, type JsonObject } from '../common/index.ts';
import { resolveIndexDateMath } from '../types/index.ts';
import { flagOf } from './json-members.ts';

/** What a store has of each name. */
interface Names {
  readonly indices: ReadonlyMap<string, { readonly isHidden: boolean }>;
  readonly aliases: ReadonlyMap<string, ReadonlyMap<string, JsonObject>>;
  readonly dataStreams: ReadonlyMap<string, { readonly indices: readonly string[] }>;
  has(name: string): boolean;
}

export interface Resolution {
  /** The indices, aliases and data streams that the patterns name. */
  readonly names: readonly string[];
  /** The indices behind them, as `concreteIndices` gives them. */
  readonly indices: ReadonlyMap<string, readonly JsonObject[]>;
  /** Each plain name that names nothing. */
  readonly missing: readonly string[];
}

const FORBIDDEN_CHARACTERS = `['\\','/','*','?','"','<','>','|',' ',',']`;

/** What is wrong with the name of an index or an alias, if anything. */
export function nameProblem(name: string): string | undefined {
  if (/[\\/*?"<>| ,]/.test(name)) return `must not contain the following characters ${FORBIDDEN_CHARACTERS}`;
  if (name.includes('#')) return "must not contain '#'";
  if (name.includes(':')) return "must not contain ':'";
  if (/^[_+-]/.test(name)) return "must not start with '_', '-', or '+'";
  if (Buffer.byteLength(name) > 255) return `index name is too long, (${Buffer.byteLength(name)} > 255)`;
  if (name === '') return 'must not be empty';
  return name === '.' || name === '..' ? "must not be '.' or '..'" : undefined;
}

export function invalidIndexName(name: string, problem: string): ElasticsearchError {
  const details = { index_uuid: '_na_', index: name };
  return new ElasticsearchError(
    400,
    'invalid_index_name_exception',
    `Invalid index name [${name}], ${problem}`,
    details,
  );
}

/**
 * A leading `-` excludes only once a wildcard has been seen. By then a wildcard stands for the indices behind the names
 * that it found: to exclude an index works, to exclude an alias or a data stream by its plain name does not.
 */
export function resolveNames(store: Names, patterns: readonly string[], now: bigint, withHidden = false): Resolution {
  const names = new Set<string>();
  const expanded = new Set<string>();
  const missing: string[] = [];
  let sawWildcard = false;
  for (const written of patterns) {
    const excludes: boolean = sawWildcard && written.startsWith('-');
    const pattern: string = written === '_all' ? '*' : resolveIndexDateMath(excludes ? written.slice(1) : written, now);
    if (pattern.startsWith('_')) throw invalidIndexName(pattern, "must not start with '_'.");
    const isWildcard = pattern.includes('*');
    sawWildcard ||= isWildcard;
    if (!isWildcard && !excludes && !store.has(pattern)) {
      missing.push(pattern);
      continue;
    }
    const found = isWildcard ? matchingNames(store, pattern, withHidden) : [pattern];
    const change = excludes ? 'delete' : 'add';
    for (const name of found) names[change](name);
    for (const name of isWildcard ? concreteIndices(store, found).keys() : found) expanded[change](name);
  }
  const filters = concreteIndices(store, [...names]);
  const indices = [...concreteIndices(store, [...expanded]).keys()].map(
    (index) => [index, filters.get(index) ?? []] as const,
  );
  return { names: [...names], indices: new Map(indices), missing };
}

/** A wildcard finds hidden names only if both start with a dot. */
function matchingNames(store: Names, pattern: string, withHidden: boolean): string[] {
  const isHidden = (name: string): boolean =>
    store.indices.get(name)?.isHidden ??
    [...(store.aliases.get(name)?.values() ?? [])].some((alias) => flagOf(alias.is_hidden, false));
  return [...store.indices.keys(), ...store.aliases.keys(), ...store.dataStreams.keys()].filter(
    (name) => matchesWildcard(pattern, name) && (withHidden || pattern.startsWith('.') || !isHidden(name)),
  );
}

/** The indices behind the names, sorted, each with the filters of the aliases that lead to it: none if any way is unfiltered. */
export function concreteIndices(store: Names, names: readonly string[]): Map<string, JsonObject[]> {
  const filters = new Map<string, (JsonObject | undefined)[]>();
  const add = (name: string, filter?: JsonObject): void => {
    for (const index of store.dataStreams.get(name)?.indices ?? [name])
      filters.set(index, [...(filters.get(index) ?? []), filter]);
  };
  for (const name of names) {
    const members = store.aliases.get(name);
    if (members) for (const [member, alias] of members) add(member, alias.filter as JsonObject | undefined);
    else add(name);
  }
  const sorted = [...filters].sort(([a], [b]) => (a < b ? -1 : 1));
  return new Map(sorted.map(([index, list]) => [index, list.includes(undefined) ? [] : (list as JsonObject[])]));
}
