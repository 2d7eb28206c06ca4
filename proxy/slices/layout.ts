import { stringifyJson, type JsonObject } from '../../engine/index.ts';
import { Recent } from '../admin/recent.ts';
import { arrayAt, objectAt, unlessRefused, type Cluster } from '../data/cluster.ts';
import { readResultLimits } from '../data/copy-checks.ts';
import { leafFields, readDefinitions, type IndexDefinition } from '../data/definitions.ts';
import type { Sources } from '../data/shadow-data.ts';
import { Incomparable } from '../incomparable.ts';

const MAX_AGE_MILLISECONDS = 10_000;
const MAX_REMEMBERED_BYTES = 32 * 1024 * 1024;

/** Indices that are read together. */
export interface Part {
  readonly patterns: readonly string[];
  readonly indices: readonly IndexDefinition[];
  /** For the data of an enrich policy. */
  readonly policy?: Policy;
}

export interface Policy {
  readonly name: string;
  readonly type: string;
  /** As `PUT /_enrich/policy` takes it. */
  readonly config: JsonObject;
  /** The part is the index that ENRICH reads, and not those from which it was made at some time. */
  readonly isExecuted: boolean;
}

/** All that a query reads, but for the documents. */
export interface Layout {
  /** What FROM names. It alone can be narrowed by a filter. */
  readonly main: Part;
  /** Lookup indices and enrich policies, which are read whole. */
  readonly others: readonly Part[];
  readonly resultLimits: JsonObject;
  /** Equal for equal layouts. */
  readonly key: string;
}

/** Mappings can be megabytes long, and a dashboard asks many queries of the same. */
export class Layouts {
  private readonly known = new Recent<{ layout: Layout; until: number }>(
    MAX_REMEMBERED_BYTES,
    ({ layout }) => layout.key.length + 1000,
  );

  async of(cluster: Cluster, sources: Sources, isFresh = false): Promise<Layout> {
    const key = stringifyJson([cluster.role, cluster.reader, sources]);
    const known = this.known.get(key);
    if (known && !isFresh && known.until > Date.now()) return known.layout;
    const layout = await readLayout(cluster, sources);
    this.known.set(key, { layout, until: Date.now() + MAX_AGE_MILLISECONDS });
    return layout;
  }
}

export function indicesOf({ main, others }: Layout): IndexDefinition[] {
  return [main, ...others].flatMap(({ indices }) => indices);
}

/** The type of each field, where all indices that have it agree. */
export function typesOf({ indices }: Part): (field: string) => string | undefined {
  const types = new Map<string, string | undefined>();
  for (const [name, { type, index, normalizer }] of indices.flatMap(({ mappings }) => leafFields(mappings))) {
    const isPlain = index !== false && normalizer === undefined && (!types.has(name) || types.get(name) === type);
    types.set(name, isPlain ? String(type) : undefined);
  }
  return (field) => types.get(field);
}

async function readLayout(cluster: Cluster, { patterns, lookups, policies }: Sources): Promise<Layout> {
  const partOf = async (names: readonly string[]): Promise<Part> => ({
    patterns: names,
    indices: await readDefinitions(cluster, names),
  });
  const main = await partOf(patterns.slice(0, patterns.length - lookups.length));
  const others: Part[] = [];
  for (const name of new Set(lookups)) others.push(await partOf([name]));
  const joined = others
    .flatMap(({ indices }) => indices)
    .find(({ name }) => main.indices.some((it) => it.name === name));
  if (joined) throw new Incomparable(`[${joined.name}] is both read and joined, and cannot be narrowed`);

  for (const name of new Set(policies)) {
    const path = `/_enrich/policy/${encodeURIComponent(name)}`;
    const [listed] = arrayAt(await cluster.observer.call('read an enrich policy', 'GET', path), 'policies');
    const [type] = Object.keys(objectAt(listed, 'config'));
    if (type === undefined) continue;
    const { indices, query, match_field, enrich_fields } = objectAt(listed, 'config', type);
    // It is a system index, which few users may read.
    const executed = await unlessRefused(partOf([`.enrich-${name}`]));
    const isExecuted = executed !== undefined && executed.indices.length > 0;
    const part = isExecuted ? executed : await partOf([indices].flat().map(String));
    const config = { match_field, enrich_fields, query: isExecuted ? undefined : query };
    others.push({ ...part, policy: { name, type, config, isExecuted } });
  }
  const resultLimits = await readResultLimits(cluster);
  return { main, others, resultLimits, key: stringifyJson([main, others, resultLimits]) };
}
