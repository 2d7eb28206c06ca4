import type { Engine, JsonObject } from '../../engine/index.ts';
import { engineTarget, type BulkItem, type Target } from '../../targets/index.ts';
import { Recent } from '../admin/recent.ts';
import { versionedIndexing, writeDocuments } from '../data/bulk.ts';
import { Cluster, pathTo } from '../data/cluster.ts';
import { setResultLimits } from '../data/copy-checks.ts';
import { createCopy } from '../data/definitions.ts';
import { Incomparable } from '../incomparable.ts';
import { indicesOf, type Layout, type Part } from './layout.ts';
import type { SliceDocument } from './still.ts';

const MAX_BLANKS = 8;

/** The documents of each part of a layout, the main one first. */
export interface Slice {
  readonly layout: Layout;
  readonly documents: readonly (readonly SliceDocument[])[];
}

/** A place where a slice is the only data, for as long as it is used. */
export interface Scratch {
  with<T>(slice: Slice, use: (target: Target) => Promise<T>): Promise<T>;
}

/** Each slice gets an engine of its own, forked from one that has the mappings. */
export function engineScratch(model: Engine): Scratch {
  const empty = model.fork();
  const blanks = new Recent<Engine>(MAX_BLANKS);
  return {
    async with(slice, use) {
      const blank = blanks.get(slice.layout.key) ?? empty.fork();
      if (!blanks.get(slice.layout.key)) await define(new Cluster(engineTarget(blank), 'shadow'), slice.layout);
      blanks.set(slice.layout.key, blank);
      const shadow = new Cluster(engineTarget(blank.fork()), 'shadow');
      await fill(shadow, slice);
      return use(shadow.target);
    },
  };
}

/** For a node that this tool started. `vacate` takes away the copies of whole indices that would be in the way. */
export function nodeScratch(shadow: Cluster, vacate: (patterns: readonly string[]) => Promise<void>): Scratch {
  return {
    async with(slice, use) {
      const { main, others } = slice.layout;
      const names = [main, ...others].flatMap((part) => part.indices.map(({ name }) => nameOfCopy(part, name)));
      for (const patterns of [main.patterns, ...names.map((name) => [name])]) await vacate(patterns);
      try {
        await define(shadow, slice.layout);
        await fill(shadow, slice);
        return await use(shadow.target);
      } finally {
        for (const { policy } of others) if (policy) await shadow.send('DELETE', policyPath(policy.name));
        for (const name of names) await shadow.send('DELETE', pathTo(name));
      }
    },
  };
}

/** The data of a policy must not be found by the query's own patterns, and may be in an index that it reads too. */
function nameOfCopy({ policy }: Part, name: string): string {
  return policy ? `.esql-parity-${policy.name}-${name}` : name;
}

function policyPath(name: string): string {
  return `/_enrich/policy/${encodeURIComponent(name)}`;
}

async function define(shadow: Cluster, { main, others }: Layout): Promise<void> {
  for (const part of [main, ...others]) {
    for (const index of part.indices) {
      const hidden = part.policy && { settings: { ...index.settings, 'index.hidden': true }, aliases: {} };
      // The documents come with what their `_source` had lost, so the copy need not lose it again.
      const { _source, ...mappings } = index.mappings;
      await createCopy(shadow, { ...index, mappings, ...hidden, name: nameOfCopy(part, index.name) });
    }
  }
}

async function fill(shadow: Cluster, { layout, documents }: Slice): Promise<void> {
  await setResultLimits(shadow, layout.resultLimits);
  const series = indicesOf(layout).filter(({ settings }) => settings['index.mode'] === 'time_series');
  // A node works out the id of a point in a time series, and refuses any other.
  const withoutIds = new Set(shadow.target.isStandIn ? [] : series.map(({ name }) => name));
  for (const [at, part] of [layout.main, ...layout.others].entries()) {
    const items = (documents[at] ?? []).map(({ index, id, version, source }): BulkItem => {
      const _index = nameOfCopy(part, index);
      if (withoutIds.has(index)) return { action: 'index', metadata: { _index }, body: source };
      return versionedIndexing(_index, id, version, source);
    });
    const rejection = (await writeDocuments(shadow, items, '?refresh=true')).find((reason) => reason !== undefined);
    if (rejection) throw new Incomparable(`the shadow rejects a document: ${rejection}`, 'unsupported');
    if (!part.policy) continue;
    const { name, type, config } = part.policy;
    const body: JsonObject = { [type]: { ...config, indices: part.indices.map((it) => nameOfCopy(part, it.name)) } };
    await shadow.call('create an enrich policy', 'PUT', policyPath(name), body);
    await shadow.call('execute an enrich policy', 'POST', `${policyPath(name)}/_execute`);
  }
}
