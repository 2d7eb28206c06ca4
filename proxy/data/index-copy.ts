import type { JsonObject } from '../../engine/index.ts';
import type { DocumentWrite } from '../decode/document-writes.ts';
import { Incomparable } from '../incomparable.ts';
import type { BulkItem } from '../../targets/index.ts';
import { writeDocuments, versionedIndexing } from './bulk.ts';
import { objectAt, pathTo, sameJson, unlessRefused, type Cluster } from './cluster.ts';
import { createCopy, type IndexDefinition } from './definitions.ts';
import { weightOf } from './documents.ts';
import { combined, sameFingerprint, type Fingerprint } from './fingerprint.ts';
import type { Ranges, Snapshot } from './snapshot.ts';

const VERSION_CONFLICT = 'version_conflict_engine_exception';

interface Held {
  readonly seqNo: number;
  readonly bytes: number;
  /** Who read it from the primary. Nobody, if it was mirrored: an ingest pipeline may then have changed it. */
  readonly reader?: string;
}

/** One index of the primary, as the shadow holds it. */
export class IndexCopy {
  /** The body with which a client created the index. */
  createdWith: JsonObject = {};
  /** Held and pending. */
  bytes = 0;
  /** As it is on the shadow; undefined until it is created there. */
  definition?: IndexDefinition;
  /** Its mapping changed after documents were indexed, so those may lack fields that a fresh copy would have. */
  isPatched = false;
  /** Some documents have another `_version` than their originals. */
  hasOwnVersions = false;
  /** The stamp of the original at which every document was seen to be right. */
  provenAt?: string;
  private readonly documents = new Map<string, Held>();
  private pending: DocumentWrite[] = [];

  constructor(
    readonly name: string,
    private readonly shadow: Cluster,
  ) {}

  get count(): number {
    return this.documents.size;
  }

  get isBehind(): boolean {
    return this.definition === undefined || this.pending.length > 0;
  }

  /** Writes wait until a query needs them: by then the primary can say which dynamic mappings it chose. */
  hold(write: DocumentWrite): void {
    this.pending.push(write);
    this.bytes += weightOf(write.body);
  }

  /** Brings the definition and the mirrored writes to the shadow. */
  async catchUp(definition: IndexDefinition): Promise<void> {
    if (!(await this.amend(definition))) await this.create(definition);
    const writes = this.pending;
    this.pending = [];
    for (const { body } of writes) this.bytes -= weightOf(body);

    // Concurrent writes to one document may be acknowledged in another order than they took effect.
    const fresh = writes.filter(({ id, seqNo }) => seqNo > (this.documents.get(id)?.seqNo ?? -1));
    fresh.sort((first, second) => first.seqNo - second.seqNo);
    const rejections = await writeDocuments(this.shadow, fresh.map(mirrored), '?refresh=true');
    for (const [position, { action, id, seqNo, body }] of fresh.entries()) {
      // What the shadow cannot follow, such as a script, leaves the fingerprint off, and is copied in due course.
      if (rejections[position] !== undefined) continue;
      const bytes = Math.max(weightOf(body), action === 'update' ? (this.documents.get(id)?.bytes ?? 0) : 0);
      this.note(id, action === 'delete' ? undefined : { seqNo, bytes });
    }
  }

  /** With a `reader`, only documents that this reader got from the primary count as right. */
  matches(fingerprint: Fingerprint, reader?: string): boolean {
    return sameFingerprint(this.fingerprints(Infinity, reader).get(0), fingerprint);
  }

  /** Reads from the primary those ranges of sequence numbers in which the copy differs. */
  async reconcile(snapshot: Snapshot, reader: string, isThorough: boolean, maxBytes: number): Promise<void> {
    const ranges = await snapshot.ranges();
    const stale = this.staleRanges(ranges, isThorough ? reader : undefined);
    if (stale.size === 0) return;
    const gone = new Set<string>();
    let keptBytes = 0;
    for (const [id, { seqNo, bytes }] of this.documents) {
      if (stale.has(Math.floor(seqNo / ranges.width))) gone.add(id);
      else keptBytes += bytes;
    }

    for await (const page of snapshot.pages(maxBytes - keptBytes, { keys: [...stale], width: ranges.width })) {
      for (const { id } of page) gone.delete(id);
      const changed = page.filter(({ id, seqNo }) => !sameHeld(this.documents.get(id), seqNo, reader));
      await this.write(changed.map(({ id, version, source }) => versionedIndexing(this.name, id, version, source)));
      for (const { id, seqNo, source } of changed) this.note(id, { seqNo, bytes: weightOf(source), reader });
    }
    await this.write([...gone].map((id) => ({ action: 'delete', metadata: { _index: this.name, _id: id }, body: '' })));
    for (const id of gone) this.note(id, undefined);
    await this.shadow.call('refresh', 'POST', pathTo(this.name, '/_refresh'));
    if (this.staleRanges(ranges).size > 0) throw new Incomparable(`[${this.name}] has several documents with one id`);
  }

  /** Checks document by document, where fingerprints are not proof. */
  async holdsAllOf(snapshot: Snapshot): Promise<boolean> {
    for await (const page of snapshot.pages(Infinity)) {
      if (page.some(({ id, seqNo }) => this.documents.get(id)?.seqNo !== seqNo)) return false;
    }
    return true;
  }

  async create(definition: IndexDefinition): Promise<void> {
    await this.drop();
    await createCopy(this.shadow, definition);
    this.definition = definition;
  }

  async drop(): Promise<void> {
    for (const id of this.documents.keys()) this.note(id, undefined);
    [this.definition, this.isPatched, this.hasOwnVersions] = [undefined, false, false];
    await this.shadow.send('DELETE', pathTo(this.name));
  }

  /** False if the index has to be made anew. */
  private async amend(wanted: IndexDefinition): Promise<boolean> {
    const current = this.definition;
    if (!current || current.uuid !== wanted.uuid || !sameJson(current.settings, wanted.settings)) return false;
    if (!sameJson(current.mappings, wanted.mappings)) {
      const change = this.shadow.call('change a mapping', 'PUT', pathTo(this.name, '/_mapping'), wanted.mappings);
      if (!(await unlessRefused(change))) return false;
      this.isPatched = true;
    }
    if (!sameJson(current.aliases, wanted.aliases)) {
      const index = this.name;
      const removed = Object.keys(current.aliases).filter((alias) => !Object.hasOwn(wanted.aliases, alias));
      const actions = [
        ...removed.map((alias) => ({ remove: { index, alias } })),
        ...Object.keys(wanted.aliases).map((alias) => ({ add: { index, alias, ...objectAt(wanted.aliases, alias) } })),
      ];
      await this.shadow.call('change aliases', 'POST', '/_aliases', { actions });
    }
    this.definition = wanted;
    return true;
  }

  private async write(items: readonly BulkItem[]): Promise<void> {
    const rejections = await writeDocuments(this.shadow, items);
    // A document cannot go back to an earlier version, as it must if the mirror ran ahead of a refresh.
    const behind = items.filter((_, position) => rejections[position]?.startsWith(VERSION_CONFLICT));
    this.hasOwnVersions ||= behind.length > 0;
    const unversioned = behind.map((item) => ({ ...item, metadata: { _index: this.name, _id: item.metadata._id } }));
    const rejection = [
      ...rejections.filter((reason) => !reason?.startsWith(VERSION_CONFLICT)),
      ...(await writeDocuments(this.shadow, unversioned)),
    ].find((reason) => reason !== undefined);
    if (rejection === undefined) return;
    throw new Incomparable(`the ${this.shadow.role} rejects a document of [${this.name}]: ${rejection}`, 'unsupported');
  }

  private note(id: string, held: Held | undefined): void {
    this.provenAt = undefined;
    this.bytes += (held?.bytes ?? 0) - (this.documents.get(id)?.bytes ?? 0);
    if (held) this.documents.set(id, held);
    else this.documents.delete(id);
  }

  private staleRanges({ width, fingerprints }: Ranges, reader?: string): Set<number> {
    const own = this.fingerprints(width, reader);
    const keys = [...own.keys(), ...fingerprints.keys()];
    return new Set(keys.filter((key) => !sameFingerprint(own.get(key), fingerprints.get(key))));
  }

  private fingerprints(width: number, reader?: string): Map<number, Fingerprint> {
    const fingerprints = new Map<number, Fingerprint>();
    for (const held of this.documents.values()) {
      const key = Math.floor(held.seqNo / width);
      const isTrusted = reader === undefined || held.reader === reader;
      // NaN equals no sum.
      fingerprints.set(key, combined(fingerprints.get(key), { count: 1, sum: isTrusted ? held.seqNo : NaN }));
    }
    return fingerprints;
  }
}

function sameHeld(held: Held | undefined, seqNo: number, reader: string): boolean {
  return held?.seqNo === seqNo && held.reader === reader;
}

function mirrored({ action, index, id, version, body }: DocumentWrite): BulkItem {
  if (action === 'index' || action === 'create') return versionedIndexing(index, id, version, body);
  return { action, metadata: { _index: index, _id: id }, body };
}
