import type { JsonObject } from '../../engine/index.ts';
import { objectIn, textOf } from '../decode/body.ts';
import { acknowledgedWrites, type DocumentWrite } from '../decode/document-writes.ts';
import { Incomparable, NotWhole } from '../incomparable.ts';
import type { Exchange } from '../traffic/exchange.ts';
import type { WriteRoute } from '../traffic/route.ts';
import { objectAt, unlessRefused, type Cluster } from './cluster.ts';
import { checkFieldsWereIndexed, countEach, readResultLimits, setResultLimits } from './copy-checks.ts';
import { readDefinitions, shardCountOf, type IndexDefinition } from './definitions.ts';
import { leavesOutVectors, TooLarge, weightOf } from './documents.ts';
import { IndexCopy } from './index-copy.ts';
import { isBeyondLocalIndices, type ShadowData, type Sources } from './shadow-data.ts';
import { withSnapshot } from './snapshot.ts';
import { readState, takeCheckpoint, type Checkpoint, type IndexState } from './state.ts';
import type { Throttle } from './throttle.ts';

/** How long we go on believing what a pattern stands for, or that its data cannot be copied. */
const RESOLUTION_MILLISECONDS = 10_000;
const MAX_RESOLUTIONS = 1000;
/** Below Elasticsearch's limit of 1,000 shards a node. */
const MAX_COPIES = 400;

interface Resolution {
  readonly until: number;
  readonly outcome: readonly string[] | Incomparable;
}

/** The data of a shadow that is ours to fill: the engine, or a node that this tool started. */
export class Replica implements ShadowData {
  /** From the least recently used to the most. */
  private readonly copies = new Map<string, IndexCopy>();
  private readonly resolutions = new Map<string, Resolution>();

  constructor(
    private readonly shadow: Cluster,
    private readonly limitBytes: number,
    private readonly throttle: Throttle,
  ) {}

  async mirror(exchange: Exchange<WriteRoute>): Promise<void> {
    const { route } = exchange;
    if (route.kind === 'refresh') return;
    if (route.kind === 'documents') {
      for (const write of acknowledgedWrites({ ...exchange, route })) this.hold(write);
    } else {
      this.resolutions.clear();
    }
    if (route.kind === 'delete-indices') await this.discard(route.names);
    if (route.kind === 'create-index') {
      // The response has the name with its date math worked out.
      const name = String(objectIn(textOf(exchange.response))?.index ?? route.name);
      await this.discard([name]);
      this.use(name).createdWith = objectIn(textOf(exchange.request)) ?? {};
    }
    await this.evict(new Set());
  }

  async prepare(primary: Cluster, { patterns, policies }: Sources): Promise<number> {
    if (patterns.some(isBeyondLocalIndices)) {
      throw new Incomparable('remote clusters and failure stores are not copied', 'unsupported');
    }
    if (policies.length > 0) throw new NotWhole('enrich policies are copied only with a slice of the data');
    const key = patterns.join(',');
    const resolution = this.resolutions.get(key);
    const names = resolution && resolution.until > Date.now() ? resolution.outcome : undefined;
    if (names instanceof Incomparable) throw names;
    let held = names ?? patterns;
    if (held.every((name) => this.copies.has(name))) await this.catchUp(primary, held);
    else held = await this.load(primary, patterns, await readState(primary, patterns, this.limitBytes), false);
    return held.reduce((count, name) => count + (this.copies.get(name)?.count ?? 0), 0);
  }

  /** Takes away the indices that the patterns find on the shadow. */
  async vacate(patterns: readonly string[]): Promise<void> {
    const present = (await unlessRefused(readDefinitions(this.shadow, patterns))) ?? [];
    await this.discard(present.map(({ name }) => this.use(name).name));
  }

  async establish(primary: Cluster, sources: Sources, usesField: (name: string) => boolean): Promise<Checkpoint> {
    if (sources.policies.length > 0) throw new NotWhole('enrich policies are copied only with a slice of the data');
    const checkpoint = await takeCheckpoint(primary, sources.patterns, this.limitBytes);
    await this.load(primary, sources.patterns, checkpoint.indices, true);
    const renumbered = checkpoint.indices
      .map(({ definition }) => definition.name)
      .filter((name) => this.use(name).hasOwnVersions);
    if (renumbered.length > 0 && usesField('_version')) {
      await this.discard(renumbered);
      await this.load(primary, sources.patterns, checkpoint.indices, true);
    }
    await setResultLimits(this.shadow, await readResultLimits(primary));
    for (const { definition, fingerprint } of checkpoint.indices) {
      if (usesField('_source') && leavesOutVectors(primary, definition)) {
        throw new Incomparable(`the answers differ, but the metadata of [${definition.name}] cannot be copied`);
      }
      const original = { patterns: [definition.name], indices: [definition], count: fingerprint.count };
      const counting = (queries: readonly JsonObject[]): Promise<number[]> =>
        countEach(primary, definition.name, queries);
      await checkFieldsWereIndexed({ ...original, countEach: counting }, this.shadow, usesField);
    }
    return {
      indices: checkpoint.indices,
      stillHolds: async () => (await this.prove(primary, checkpoint.indices)) && checkpoint.stillHolds(),
    };
  }

  private async prove(primary: Cluster, indices: readonly IndexState[]): Promise<boolean> {
    for (const { definition, stamp } of indices) {
      const copy = this.use(definition.name);
      if (shardCountOf(definition) === 1 || copy.provenAt === stamp) continue;
      if (!(await this.throttle.run(() => withSnapshot(primary, definition, (it) => copy.holdsAllOf(it))))) {
        await this.discard([copy.name]);
        return false;
      }
      copy.provenAt = stamp;
    }
    return true;
  }

  /** An index is followed from its first document on, or once a query has made us copy it. */
  private hold(write: DocumentWrite): void {
    if (!this.copies.has(write.index)) {
      if (write.seqNo !== 0) return;
      this.resolutions.clear();
      this.use(write.index);
    }
    this.copies.get(write.index)?.hold(write);
  }

  private async catchUp(primary: Cluster, names: readonly string[]): Promise<void> {
    for (const copy of names.map((name) => this.use(name))) {
      if (!copy.isBehind) continue;
      // A test suite may have deleted the index by now.
      const [current] = (await unlessRefused(readDefinitions(primary, [copy.name]))) ?? [];
      const definition = current?.name === copy.name ? current : (copy.definition ?? definitionAsCreated(copy));
      await this.discardClashes(definition);
      await copy.catchUp(definition);
    }
  }

  private async load(
    primary: Cluster,
    patterns: readonly string[],
    indices: readonly IndexState[],
    isThorough: boolean,
  ): Promise<string[]> {
    const names = indices.map(({ definition }) => definition.name);
    const present = (await unlessRefused(readDefinitions(this.shadow, patterns))) ?? [];
    // They may also be left from before the worker was restarted, and so be unknown to us.
    const extras = present.filter(({ name }) => !names.includes(name)).map(({ name }) => this.use(name).name);
    await this.discard(extras);
    let room = this.limitBytes;
    for (const index of indices) {
      const copy = this.use(index.definition.name);
      try {
        await this.update(copy, primary, index, isThorough, room);
      } catch (error) {
        await this.discard([copy.name]);
        if (error instanceof Incomparable) this.remember(patterns, error);
        throw error;
      }
      room -= copy.bytes;
      await this.evict(new Set(names));
    }
    this.remember(patterns, names);
    return names;
  }

  private async update(
    copy: IndexCopy,
    primary: Cluster,
    { definition, fingerprint }: IndexState,
    isThorough: boolean,
    room: number,
  ): Promise<void> {
    if (fingerprint.count * weightOf('') > room) throw new TooLarge(copy.name);
    await this.discardClashes(definition);
    await copy.catchUp(definition);
    if (isThorough && copy.isPatched) await copy.create(definition);
    if (copy.matches(fingerprint, isThorough ? primary.reader : undefined)) return;
    await this.throttle.run(() =>
      withSnapshot(primary, definition, (snapshot) => copy.reconcile(snapshot, primary.reader, isThorough, room)),
    );
  }

  private remember(patterns: readonly string[], outcome: Resolution['outcome']): void {
    if (this.resolutions.size >= MAX_RESOLUTIONS) this.resolutions.clear();
    this.resolutions.set(patterns.join(','), { until: Date.now() + RESOLUTION_MILLISECONDS, outcome });
  }

  private use(name: string): IndexCopy {
    const copy = this.copies.get(name) ?? new IndexCopy(name, this.shadow);
    this.copies.delete(name);
    this.copies.set(name, copy);
    return copy;
  }

  private async discard(names: readonly string[]): Promise<void> {
    for (const name of names) {
      await this.copies.get(name)?.drop();
      this.copies.delete(name);
    }
  }

  /** An index and an alias cannot share a name, and one often takes the place of the other. */
  private discardClashes({ name, aliases }: IndexDefinition): Promise<void> {
    const clashing = [...this.copies.values()].filter(
      (copy) => Object.hasOwn(aliases, copy.name) || Object.hasOwn(copy.definition?.aliases ?? {}, name),
    );
    return this.discard(clashing.map((copy) => copy.name));
  }

  private async evict(needed: ReadonlySet<string>): Promise<void> {
    let bytes = [...this.copies.values()].reduce((sum, copy) => sum + copy.bytes, 0);
    for (const [name, copy] of this.copies) {
      if (bytes <= this.limitBytes && this.copies.size <= MAX_COPIES) return;
      if (needed.has(name)) continue;
      bytes -= copy.bytes;
      await this.discard([name]);
    }
  }
}

function definitionAsCreated({ name, createdWith }: IndexCopy): IndexDefinition {
  const [settings, mappings, aliases] = ['settings', 'mappings', 'aliases'].map((key) => objectAt(createdWith, key));
  return { name, uuid: '', settings, mappings, aliases };
}
