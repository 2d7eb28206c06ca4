import { randomBytes } from 'node:crypto';
import { ElasticsearchError, type JsonObject, type Utf8Text } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import { DocumentTable, type StoredDocument } from './documents/document-table.ts';
import { IndexSnapshot, type RefreshPoint } from './index-snapshot.ts';
import { flagOf, textOf } from './json-members.ts';
import { parseDocument, type Mapping, type ParsedDocument } from './mapping/index.ts';
import { DocumentScanner } from './scanning/document-scanner.ts';
import { checkTimestamp, needsTimestamp, timeSeriesId } from './timestamps.ts';

/** What must hold of the present document for a write to go ahead. */
export interface WriteConditions {
  readonly mustBeNew?: boolean;
  readonly ifSeqNo?: number;
  readonly ifPrimaryTerm?: number;
  /** The version to give it, with `version_type` `external` or `external_gte`. */
  readonly version?: number;
  readonly versionType?: string;
}

export interface WriteResult {
  readonly index: string;
  readonly id: string;
  readonly version: number;
  readonly seqNo: number;
  readonly result: 'created' | 'updated' | 'deleted' | 'not_found' | 'noop';
}

export const PRIMARY_TERM = 1;
const MIN_REMOVALS_TO_COMPACT = 1024;

export function randomName(bytes: number): string {
  return randomBytes(bytes).toString('base64url');
}

/** One index. Its writes are searchable at once, unless `refresh_interval` is -1 or it is strict. */
export class StoredIndex {
  private table = new DocumentTable(randomName(12));
  /** The version at which each deleted document was deleted. */
  private tombstones = new Map<string, number>();
  private nextSeqNo = 0;
  private refreshed: RefreshPoint = { rows: 0, removals: 0 };
  private latestSnapshot: IndexSnapshot | undefined;
  private scanner: DocumentScanner | undefined;

  constructor(
    readonly name: string,
    private currentMapping: Mapping,
    private readonly dialect: Dialect,
    private readonly isStrict = false,
  ) {
    currentMapping.checkedFor(dialect);
  }

  get mapping(): Mapping {
    return this.currentMapping;
  }

  set mapping(mapping: Mapping) {
    this.refreshIfDue();
    this.currentMapping = mapping;
    this.scanner = undefined;
    this.latestSnapshot = undefined;
  }

  get settings(): JsonObject {
    return this.mapping.settings;
  }

  get uuid(): string {
    return textOf(this.settings['index.uuid']);
  }

  get isHidden(): boolean {
    return flagOf(this.settings['index.hidden'], false);
  }

  get bytes(): number {
    return this.table.bytes + (this.scanner?.bytes ?? 0);
  }

  get(id: string): StoredDocument | undefined {
    const row = this.table.find(id);
    return row === undefined ? undefined : this.table.document(row);
  }

  put(givenId: string | undefined, source: string | Utf8Text, conditions: WriteConditions = {}): WriteResult {
    const { mapping } = this;
    let id = givenId ?? this.table.generatedId(this.nextSeqNo);
    const isTimeSeries = mapping.settings['index.mode'] === 'time_series';
    const scanned = typeof source === 'string' || isTimeSeries ? undefined : this.scan(source);
    const parsed = scanned ?? parseDocument(mapping, id, source.toString());
    this.latestSnapshot = undefined;
    if (needsTimestamp(mapping)) checkTimestamp(mapping, parsed, source);
    if (isTimeSeries) id = givenId ?? timeSeriesId(mapping, parsed);
    const mayExist = givenId !== undefined || isTimeSeries;
    const row = mayExist ? this.table.find(id) : undefined;
    const version = mayExist ? this.nextVersion(id, row, conditions) : 1;
    const seqNo = this.nextSeqNo++;
    if (row !== undefined) this.table.remove(row);
    else if (mayExist) this.tombstones.delete(id);
    const newRow = this.table.append({ id: mayExist ? id : undefined, version, seqNo, source }, parsed);
    if (scanned) this.scanner?.appendEncoded(newRow);
    if (row !== undefined) this.compactIfWasteful();
    return { index: this.name, id, version, seqNo, result: row === undefined ? 'created' : 'updated' };
  }

  delete(id: string, conditions: WriteConditions = {}): WriteResult {
    const row = this.table.find(id);
    const version = this.nextVersion(id, row, conditions);
    this.tombstones.set(id, version);
    if (row !== undefined) this.table.remove(row);
    this.latestSnapshot = undefined;
    this.compactIfWasteful();
    return {
      index: this.name,
      id,
      version,
      seqNo: this.nextSeqNo++,
      result: row === undefined ? 'not_found' : 'deleted',
    };
  }

  /** It has writes that only an explicit refresh makes searchable. */
  get awaitsRefresh(): boolean {
    this.refreshIfDue();
    return this.isStale;
  }

  private get isStale(): boolean {
    return this.refreshed.rows < this.table.length || this.refreshed.removals < this.table.removed.length;
  }

  refresh(): void {
    if (this.isStale) this.latestSnapshot = undefined;
    this.refreshed = { rows: this.table.length, removals: this.table.removed.length };
  }

  snapshot(): IndexSnapshot {
    this.refreshIfDue();
    return (this.latestSnapshot ??= new IndexSnapshot(
      this.name,
      this.mapping,
      this.table,
      this.refreshed,
      this.dialect,
    ));
  }

  clone(): StoredIndex {
    const copy = new StoredIndex(this.name, this.mapping.updated({}), this.dialect, this.isStrict);
    copy.table = this.table.clone();
    copy.tombstones = new Map(this.tombstones);
    copy.nextSeqNo = this.nextSeqNo;
    copy.refreshed = this.refreshed;
    return copy;
  }

  /** An error about one document. */
  shardError(status: number, type: string, reason: string): ElasticsearchError {
    return new ElasticsearchError(status, type, reason, { index_uuid: this.uuid, shard: '0', index: this.name });
  }

  private scan(source: Utf8Text): ParsedDocument | undefined {
    return (this.scanner ??= new DocumentScanner(this.mapping, this.table)).scan(source);
  }

  private refreshIfDue(): void {
    if (!this.isStrict && this.settings['index.refresh_interval'] !== '-1') this.refresh();
  }

  private compactIfWasteful(): void {
    const { length } = this.table.removed;
    if (length < MIN_REMOVALS_TO_COMPACT || length < this.table.length / 2) return;
    if (this.awaitsRefresh) return;
    this.table = this.table.compacted();
    this.scanner = undefined;
    this.refresh();
  }

  private nextVersion(id: string, row: number | undefined, conditions: WriteConditions): number {
    const current = row === undefined ? this.tombstones.get(id) : this.table.version(row);
    const conflict = conflictOf(conditions, current, row === undefined ? undefined : this.table.seqNo(row));
    if (conflict)
      throw this.shardError(409, 'version_conflict_engine_exception', `[${id}]: version conflict, ${conflict}`);
    return conditions.version ?? (current ?? 0) + 1;
  }
}

/** `seqNo` is undefined if there is no such document; it may still have a version, if it was deleted. */
function conflictOf(
  conditions: WriteConditions,
  current: number | undefined,
  seqNo: number | undefined,
): string | undefined {
  const { mustBeNew, ifSeqNo, ifPrimaryTerm, version, versionType } = conditions;
  if (mustBeNew && seqNo !== undefined) return `document already exists (current version [${current}])`;
  if (ifSeqNo !== undefined && (ifSeqNo !== seqNo || ifPrimaryTerm !== PRIMARY_TERM)) {
    const found =
      seqNo === undefined
        ? 'but no document was found'
        : `current document has seqNo [${seqNo}] and primary term [${PRIMARY_TERM}]`;
    return `required seqNo [${ifSeqNo}], primary term [${ifPrimaryTerm}]. ${found}`;
  }
  if (version === undefined || current === undefined || current < version) return undefined;
  if (versionType !== 'external_gte')
    return `current version [${current}] is higher or equal to the one provided [${version}]`;
  return current > version ? `current version [${current}] is higher than the one provided [${version}]` : undefined;
}
