import {
  descendantsOf,
  expressionsOf,
  isJsonArray,
  stringifyJson,
  type ast,
  type JsonObject,
} from '../../engine/index.ts';
import { indicesOf } from '../oracles/constants.ts';
import type { Probe } from '../probe.ts';
import type { Index, World } from '../world/world.ts';
import { subsetsOf } from './subsets.ts';

/** One way to make an index smaller. It gives several attempts, the boldest first. */
type Reduction = (index: Index, mentioned: ReadonlySet<string>) => Iterable<Index>;

/** The indices and policies that the query can read. */
export function worldOf(query: ast.Query, world: World): World {
  const policies = query.commands.some(({ kind }) => kind === 'enrich') ? world.policies : [];
  const read = new Set([
    ...indicesOf(world, query.commands[0]).map(({ name }) => name),
    ...query.commands.flatMap((it) => (it.kind === 'lookup join' ? it.index.name : [])),
    ...policies.flatMap(({ indices }) => indices),
  ]);
  return { indices: world.indices.filter(({ name }) => read.has(name)), policies };
}

export function fieldsMentioned(query: Probe, { indices, policies }: World): Set<string> {
  const names = query.commands
    .flatMap(expressionsOf)
    .flatMap(descendantsOf)
    .flatMap((node) => (node.kind === 'name' ? node.name : []));
  const filter = stringifyJson(query.filter ?? null);
  names.push(
    ...indices.flatMap(({ properties }) => Object.keys(properties)).filter((it) => filter.includes(`"${it}"`)),
  );
  const ofPolicies = policies.flatMap(({ definition }) =>
    Object.values(Object.values(definition)[0] as JsonObject).flat(),
  );
  return new Set([...names, ...names.flatMap(parentsOf), ...ofPolicies.map(String)]);
}

/** The objects or fields that a dotted name may lie in. */
function parentsOf(name: string): string[] {
  return [...name.matchAll(/\./g)].map(({ index }) => name.slice(0, index));
}

function withFields(index: Index, names: readonly string[]): Index {
  const only = <T>(members: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(members).filter(([name]) => name === '_id' || names.includes(name)));
  return { ...index, properties: only(index.properties), segments: index.segments.map((all) => all.map(only)) };
}

function withDocuments(index: Index, change: (document: JsonObject) => JsonObject[]): Index {
  return { ...index, segments: index.segments.map((all) => all.flatMap(change)).filter((all) => all.length > 0) };
}

const withoutUnmentionedFields: Reduction = function* (index, mentioned) {
  const names = Object.keys(index.properties);
  const needed = names.filter((name) => mentioned.has(name));
  if (needed.length === names.length) return;
  if (needed.length > 0) yield withFields(index, needed);
  for (const others of subsetsOf(names.filter((name) => !mentioned.has(name)))) {
    yield withFields(index, [...needed, ...others]);
  }
};

const inOneSegment: Reduction = function* (index) {
  const { number_of_shards: shards = 1, ...settings } = index.settings;
  const segments = index.segments.length > 1 ? [index.segments.flat()] : index.segments;
  if (shards !== 1 || segments !== index.segments) yield { ...index, settings, segments };
};

/** Most of what goes wrong on a large index does so on its first documents too. */
const FIRST_TRIES = [16, 2000];

const withFewerDocuments: Reduction = function* (index) {
  const documents = index.segments.flat();
  const only = (kept: ReadonlySet<JsonObject>): Index => withDocuments(index, (it) => (kept.has(it) ? [it] : []));
  for (const count of FIRST_TRIES) if (documents.length > 2 * count) yield only(new Set(documents.slice(0, count)));
  for (const subset of subsetsOf(documents)) yield only(new Set(subset));
};

const withPlainMappings: Reduction = function* (index) {
  for (const [name, { index: isIndexed, doc_values, store, null_value, normalizer, ...plain }] of Object.entries(
    index.properties,
  )) {
    if ((isIndexed ?? doc_values ?? store ?? null_value ?? normalizer) === undefined) continue;
    yield { ...index, properties: { ...index.properties, [name]: plain } };
  }
};

const withFewerValues: Reduction = function* (index) {
  for (const document of index.segments.flat()) {
    for (const [name, value] of Object.entries(document)) {
      for (const rest of isJsonArray(value) ? subsetsOf(value) : []) {
        yield withDocuments(index, (it) => [
          it === document ? { ...it, [name]: rest.length > 1 ? rest : rest[0] } : it,
        ]);
      }
    }
  }
};

export const REDUCTIONS: readonly Reduction[] = [
  withFewerDocuments,
  inOneSegment,
  withoutUnmentionedFields,
  withPlainMappings,
  withFewerValues,
];
