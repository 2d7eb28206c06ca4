import { type Value } from '../types/index.ts';
import { Block, blockOf, constantBlock } from '../columns/index.ts';
import { parseJsonKeepingNumbers, stringifyJson, type JsonObject } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import type { IndexView, MetadataField, NestedDocuments } from './catalog.ts';
import type { DocumentTable, StoredDocument } from './documents/document-table.ts';
import { fieldViews, type StoredField } from './field-views.ts';
import { textOf } from './json-members.ts';
import { fieldKind, IGNORED_COLUMN, type Mapping } from './mapping/index.ts';
import { runtimeReader } from './runtime-fields.ts';
import { nestedDocuments } from './nested-documents.ts';
import { SourceFilter } from './source-filter.ts';
import { hasSyntheticSource, rebuiltSource, rebuiltValues } from './synthetic-source.ts';

/** How much of a table a refresh has made searchable. */
export interface RefreshPoint {
  readonly rows: number;
  readonly removals: number;
}

/** Later writes do not change it. Each block is made once, on first use. */
export class IndexSnapshot implements IndexView {
  readonly mode: string;
  readonly settings: JsonObject;
  readonly length: number;
  readonly fields: ReadonlyMap<string, StoredField>;
  readonly objects: ReadonlySet<string>;
  readonly nested: ReadonlySet<string>;
  readonly includedNested: readonly string[];
  readonly aliasFilters: readonly JsonObject[] = [];
  private readonly liveRows: Int32Array | undefined;
  private readonly nestedByPath = new Map<string, NestedDocuments>();
  private readonly blocks = new Map<string, Block>();

  constructor(
    readonly name: string,
    private readonly mapping: Mapping,
    private readonly table: DocumentTable,
    private readonly point: RefreshPoint,
    private readonly dialect: Dialect,
  ) {
    this.settings = mapping.settings;
    this.mode = textOf(this.settings['index.mode'] ?? 'standard');
    ({
      fields: this.fields,
      objects: this.objects,
      nested: this.nested,
      includedNested: this.includedNested,
    } = fieldViews(mapping, dialect));
    this.liveRows = table.liveRows(point.rows, point.removals);
    this.length = this.liveRows?.length ?? point.rows;
  }

  /** The same documents, seen through filtered aliases. */
  through(aliasFilters: readonly JsonObject[]): IndexSnapshot {
    return Object.assign(Object.create(IndexSnapshot.prototype) as IndexSnapshot, this, { aliasFilters });
  }

  column(field: string): Block {
    const stored = this.fieldBlock(field, 'loadedKey');
    const { type = 'unsupported', mappingType = '', isLost, rebuiltFrom } = this.fields.get(field) ?? {};
    if (isLost) return Block.ofNulls(this.length);
    const rebuild = rebuiltFrom && ((texts: string[]): Value => rebuiltValues(rebuiltFrom, texts) as string[]);
    const load = type === 'unsupported' ? undefined : (rebuild ?? fieldKind(mappingType)?.load);
    if (!load) return stored;
    const valueAt = (_: unknown, row: number): Value =>
      stored.count(row) > 0 ? load(stored.list(row) as never[]) : null;
    return this.remembered(`loaded ${field}`, () => blockOf(type, Array.from({ length: this.length }, valueAt)));
  }

  indexed(field: string): Block {
    return this.fieldBlock(field, 'indexedKey');
  }

  metadata(field: MetadataField): Block {
    if (field === '_ignored') return this.stored(IGNORED_COLUMN.key);
    if (field === '_index') return this.remembered(field, () => constantBlock('keyword', this.name, this.length));
    if (field === '_index_mode') return this.remembered(field, () => constantBlock('keyword', this.mode, this.length));
    if (field === '_id')
      return this.remembered(field, () =>
        blockOf(
          'keyword',
          this.eachRow((row) => this.table.id(row)),
        ),
      );
    if (field === '_version')
      return this.remembered(field, () =>
        blockOf(
          'long',
          this.eachRow((row) => BigInt(this.table.version(row))),
        ),
      );
    return this.sourceBlock();
  }

  document(position: number): StoredDocument {
    return this.table.document(this.liveRows?.[position] ?? position);
  }

  nestedDocuments(path: string): NestedDocuments {
    let nested = this.nestedByPath.get(path);
    if (!nested) {
      const documents = this.eachRow((row) => this.table.document(row));
      const { mapping, table, parents } = nestedDocuments(this.mapping, path, documents);
      const index = new IndexSnapshot(this.name, mapping, table, { rows: table.length, removals: 0 }, this.dialect);
      this.nestedByPath.set(path, (nested = { index, parents }));
    }
    return nested;
  }

  private sourceBlock(): Block {
    const filter = new SourceFilter(this.mapping);
    if (!filter.isEnabled) return Block.ofNulls(this.length);
    const kept = (source: string): string => {
      if (hasSyntheticSource(this.mapping)) return rebuiltSource(this.mapping, source);
      return filter.isWhole ? source : stringifyJson(filter.apply(parseJsonKeepingNumbers(source)) ?? {});
    };
    return blockOf(
      '_source',
      this.eachRow((row) => kept(this.table.sources.get(row))),
    );
  }

  private eachRow<T>(valueOf: (row: number) => T): T[] {
    return Array.from({ length: this.length }, (_, position) => valueOf(this.liveRows?.[position] ?? position));
  }

  private fieldBlock(name: string, key: 'loadedKey' | 'indexedKey'): Block {
    const field = this.fields.get(name);
    if (!field) return Block.ofNulls(this.length);
    const column = field[key];
    if (column === undefined) return this.remembered(`runtime ${name}`, () => this.runtimeBlock(field));
    const { type, value } = field.mapping;
    if (type !== 'constant_keyword' || value === undefined) return this.stored(column);
    return this.remembered(column, () => constantBlock('keyword', textOf(value), this.length));
  }

  private runtimeBlock(field: StoredField): Block {
    const read = runtimeReader(field);
    return blockOf(
      field.type,
      this.eachRow((row) => read(this.table.sources.get(row))),
    );
  }

  private stored(key: string): Block {
    return this.remembered(key, () => {
      const block = this.table.columns.get(key)?.block(this.point.rows);
      if (!block) return Block.ofNulls(this.length);
      return this.liveRows ? block.take(this.liveRows) : block;
    });
  }

  private remembered(key: string, make: () => Block): Block {
    let block = this.blocks.get(key);
    if (!block) this.blocks.set(key, (block = make()));
    return block;
  }
}
