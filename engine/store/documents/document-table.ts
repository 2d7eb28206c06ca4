import type { Utf8Text } from '../../common/index.ts';
import type { Scalar } from '../../types/index.ts';
import type { ColumnSpec, ParsedDocument } from '../mapping/index.ts';
import { ColumnWriter } from './column-writer.ts';
import { SourceLog } from './source-log.ts';

export interface StoredDocument {
  readonly id: string;
  readonly version: number;
  readonly seqNo: number;
  readonly source: string;
}

interface NewDocument extends Omit<StoredDocument, 'id' | 'source'> {
  readonly id: string | undefined;
  readonly source: string | Utf8Text;
}

const ROW_OVERHEAD_BYTES = 96;

/** Fills the gap before it, since an array with a wide one turns into a hash table. */
function setAt<T>(array: (T | undefined)[], index: number, value: T): void {
  while (array.length < index) array.push(undefined);
  array.push(value);
}

/** Every version of every document of an index, one row each. Rows are only appended, or marked as replaced. */
export class DocumentTable {
  length = 0;
  /** These three hold only what is unusual: a given id, a version other than 1, a number other than the row's. */
  private ids: (string | undefined)[] = [];
  private versions: (number | undefined)[] = [];
  private seqNos: (number | undefined)[] = [];
  sources = new SourceLog();
  columns = new Map<string, ColumnWriter>();
  /** The rows that were deleted or replaced, in the order in which that happened. */
  removed: number[] = [];
  /** Covers the rows before `rowsWithKnownId`: a load that names no ids never pays for it. */
  private rowOfId = new Map<string, number>();
  private rowsWithKnownId = 0;

  constructor(private readonly idPrefix: string) {}

  get bytes(): number {
    let bytes = this.sources.bytes + this.length * ROW_OVERHEAD_BYTES;
    for (const column of this.columns.values()) bytes += column.bytes;
    return bytes;
  }

  generatedId(seqNo: number): string {
    return this.idPrefix + seqNo;
  }

  id(row: number): string {
    return this.ids[row] ?? this.generatedId(this.seqNo(row));
  }

  version(row: number): number {
    return this.versions[row] ?? 1;
  }

  seqNo(row: number): number {
    return this.seqNos[row] ?? row;
  }

  find(id: string): number | undefined {
    for (; this.rowsWithKnownId < this.length; this.rowsWithKnownId++) {
      this.rowOfId.set(this.id(this.rowsWithKnownId), this.rowsWithKnownId);
    }
    return this.rowOfId.get(id);
  }

  document(row: number): StoredDocument {
    return { id: this.id(row), version: this.version(row), seqNo: this.seqNo(row), source: this.sources.get(row) };
  }

  /** Gives the row. */
  append(document: NewDocument, parsed: ParsedDocument): number {
    const row = this.appendRow(document);
    for (let i = 0; i < parsed.columns.length; i++) {
      const values = parsed.values[i];
      if (Array.isArray(values)) this.writer(parsed.columns[i]).addAll(row, values as Scalar[]);
      else this.writer(parsed.columns[i]).add(row, values as Scalar);
    }
    return row;
  }

  /** Takes a row that `find` gave. */
  remove(row: number): void {
    this.rowOfId.delete(this.id(row));
    this.removed.push(row);
  }

  /** The rows before `length` that the first `removals` removals left. Undefined if that is all of them. */
  liveRows(length: number, removals: number): Int32Array | undefined {
    if (removals === 0) return undefined;
    const rows = new Int32Array(length).map((_, row) => row);
    for (let i = 0; i < removals; i++) rows[this.removed[i]] = -1;
    return rows.filter((row) => row >= 0);
  }

  /** A new table without the removed rows. */
  compacted(): DocumentTable {
    const table = new DocumentTable(this.idPrefix);
    const live = this.liveRows(this.length, this.removed.length) ?? [];
    for (const row of live) table.appendRow(this.document(row));
    for (const [key, column] of this.columns) {
      const block = column.block(this.length);
      const writer = table.writer({ key, type: column.type, order: column.order });
      live.forEach((row, newRow) => block.list(row).forEach((value) => writer.add(newRow, value)));
    }
    return table;
  }

  clone(): DocumentTable {
    const copy = new DocumentTable(this.idPrefix);
    copy.length = this.length;
    copy.ids = this.ids.slice();
    copy.versions = this.versions.slice();
    copy.seqNos = this.seqNos.slice();
    copy.sources = this.sources.clone();
    copy.columns = new Map([...this.columns].map(([key, column]) => [key, column.clone()]));
    copy.removed = this.removed.slice();
    copy.rowOfId = new Map(this.rowOfId);
    copy.rowsWithKnownId = this.rowsWithKnownId;
    return copy;
  }

  private appendRow({ id, version, seqNo, source }: NewDocument): number {
    const row = this.length++;
    if (id !== undefined) setAt(this.ids, row, id);
    if (version !== 1) setAt(this.versions, row, version);
    if (seqNo !== row) setAt(this.seqNos, row, seqNo);
    this.sources.append(source);
    return row;
  }

  writer({ key, type, order }: ColumnSpec): ColumnWriter {
    let writer = this.columns.get(key);
    if (!writer) this.columns.set(key, (writer = new ColumnWriter(type, order)));
    return writer;
  }
}
