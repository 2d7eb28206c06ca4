import { tooLarge, type Json, type JsonObject } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import type { Catalog, EnrichView } from './catalog.ts';
import { indexNotFound } from './errors.ts';
import type { IndexSnapshot } from './index-snapshot.ts';
import { resolveNames, type Resolution } from './names.ts';
import type { Pipeline } from './pipelines.ts';
import type { StoredIndex } from './stored-index.ts';

export interface DataStream {
  /** Its backing indices. The last one takes the writes. */
  readonly indices: readonly string[];
  readonly generation: number;
  readonly template: string;
}

export interface EnrichPolicy {
  readonly type: EnrichView['type'];
  readonly indices: readonly string[];
  readonly matchField: string;
  readonly enrichFields: readonly string[];
  readonly query?: JsonObject;
  readonly executed?: EnrichView;
}

export const DEFAULT_SIZE_SETTING = 'esql.query.result_truncation_default_size';
export const MAX_SIZE_SETTING = 'esql.query.result_truncation_max_size';
export const RESULT_LIMIT_DEFAULTS: JsonObject = { [DEFAULT_SIZE_SETTING]: '1000', [MAX_SIZE_SETTING]: '10000' };

/** What the user of an engine has set. It is no data, so a reset leaves it. */
export interface Conduct {
  /** Gives the time, in milliseconds. */
  readonly clock: () => number;
  /** No write is searchable before a refresh. */
  readonly strictRefresh: boolean;
  /** The function that stands for each ingest pipeline. */
  readonly pipelines: ReadonlyMap<string, Pipeline>;
}

/** All the state of a cluster. The values of its maps are replaced, never changed, but for the indices it owns. */
export class Store implements Catalog {
  indices = new Map<string, StoredIndex>();
  /** From an alias to its indices or data streams, each with the alias's options. */
  aliases = new Map<string, ReadonlyMap<string, JsonObject>>();
  dataStreams = new Map<string, DataStream>();
  indexTemplates = new Map<string, JsonObject>();
  componentTemplates = new Map<string, JsonObject>();
  legacyTemplates = new Map<string, JsonObject>();
  enrichPolicies = new Map<string, EnrichPolicy>();
  /** The query of each view. */
  views = new Map<string, string>();
  /** Definitions that are kept, and never run. */
  ingestPipelines = new Map<string, JsonObject>();
  lifecyclePolicies = new Map<string, JsonObject>();
  conduct: Conduct = { clock: () => Date.now(), strictRefresh: false, pipelines: new Map() };
  clusterSettings: Readonly<Record<'persistent' | 'transient', JsonObject>> = { persistent: {}, transient: {} };
  /** The indices that another store also holds. */
  private shared = new WeakSet<StoredIndex>();

  constructor(readonly dialect: Dialect) {}

  /** Takes no time: an index is copied when either store first writes to it. */
  fork(): Store {
    const fork = new Store(this.dialect);
    fork.conduct = this.conduct;
    fork.takeDataOf(this);
    return fork;
  }

  takeDataOf(other: Store): void {
    this.indices = new Map(other.indices);
    this.aliases = new Map(other.aliases);
    this.dataStreams = new Map(other.dataStreams);
    this.indexTemplates = new Map(other.indexTemplates);
    this.componentTemplates = new Map(other.componentTemplates);
    this.legacyTemplates = new Map(other.legacyTemplates);
    this.enrichPolicies = new Map(other.enrichPolicies);
    this.views = new Map(other.views);
    this.ingestPipelines = new Map(other.ingestPipelines);
    this.lifecyclePolicies = new Map(other.lifecyclePolicies);
    this.clusterSettings = other.clusterSettings;
    this.shared = other.shared = new WeakSet(other.indices.values());
  }

  now(): bigint {
    return BigInt(this.conduct.clock());
  }

  /** If the change throws, the indices and aliases are put back. */
  atomically<T>(change: () => T): T {
    const before = {
      indices: new Map(this.indices),
      aliases: new Map(this.aliases),
      dataStreams: new Map(this.dataStreams),
    };
    try {
      return change();
    } catch (error) {
      Object.assign(this, before);
      throw error;
    }
  }

  dataStreamOf(index: string): string | undefined {
    return [...this.dataStreams].find(([, { indices }]) => indices.includes(index))?.[0];
  }

  has(name: string): boolean {
    return this.indices.has(name) || this.aliases.has(name) || this.dataStreams.has(name);
  }

  index(name: string): StoredIndex {
    const index = this.indices.get(name);
    if (!index) throw indexNotFound(name);
    return index;
  }

  writableIndex(name: string): StoredIndex {
    let index = this.index(name);
    if (this.shared.has(index)) this.indices.set(name, (index = index.clone()));
    return index;
  }

  refresh(name: string): void {
    const index = this.index(name);
    if (index.awaitsRefresh) this.writableIndex(name).refresh();
  }

  /** Refuses a write of so many bytes if the store is full. */
  checkRoomFor(bytes: number, maxBytes: number): void {
    let wanted = bytes;
    for (const index of this.indices.values()) wanted += index.bytes;
    if (wanted > maxBytes) throw tooLarge('store', 'the documents', wanted, maxBytes);
  }

  snapshots({ indices }: Resolution): IndexSnapshot[] {
    return [...indices].map(([name, filters]) => {
      const snapshot = this.index(name).snapshot();
      return filters.length > 0 ? snapshot.through(filters) : snapshot;
    });
  }

  resolve(patterns: readonly string[], now: bigint): { indices: IndexSnapshot[]; missing: readonly string[] } {
    const resolution = resolveNames(this, patterns, now);
    return { indices: this.snapshots(resolution), missing: resolution.missing };
  }

  resolveViews(patterns: readonly string[], now: bigint): { name: string; query: string }[] {
    if (this.views.size === 0) return [];
    const indices = new Map([...this.views.keys()].map((name) => [name, { isHidden: false }]));
    const views = { indices, aliases: new Map(), dataStreams: new Map(), has: (name: string) => indices.has(name) };
    return resolveNames(views, patterns, now).names.map((name) => ({ name, query: this.views.get(name) ?? '' }));
  }

  enrichPolicy(name: string): EnrichView | undefined {
    return this.enrichPolicies.get(name)?.executed;
  }

  enrichPolicyNames(): readonly string[] {
    return [...this.enrichPolicies.keys()];
  }

  clusterSetting(key: string): Json | undefined {
    return this.clusterSettings.transient[key] ?? this.clusterSettings.persistent[key] ?? RESULT_LIMIT_DEFAULTS[key];
  }

  resultLimits(): { defaultSize: number; maxSize: number } {
    return {
      defaultSize: Number(this.clusterSetting(DEFAULT_SIZE_SETTING)),
      maxSize: Number(this.clusterSetting(MAX_SIZE_SETTING)),
    };
  }
}
