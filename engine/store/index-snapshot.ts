import { type Value } from '../types/index.ts';
import { Block, blockOf, constantBlock } from '../columns/index.ts';
import { parseJsonKeepingNumbers, stringifyJson, unsupported, type JsonObject } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import type { IndexView, MetadataField } from './catalog.ts';
import type { DocumentTable, StoredDocument } from './documents/document-table.ts';
import { fieldViews, sourceFilterOf, type StoredField } from './field-views.ts';
import { filterJson } from './filter-json.ts';
import { textOf } from './json-members.ts';
import { fieldKind, IGNORED_COLUMN, type Mapping } from './mapping/index.ts';
import { runtimeReader } from './runtime-fields.ts';
import { equalsRebuiltSource, mayHaveSyntheticSource } from './synthetic-source.ts';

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
  readonly aliasFilters: readonly JsonObject[] = [];
  private readonly liveRows: Int32Array | undefined;
  private readonly blocks = new Map<string, Block>();

  constructor(
    readonly name: string,
    private readonly mapping: Mapping,
    private readonly table: DocumentTable,
    private readonly point: RefreshPoint,
    dialect: Dialect,
  ) {
    this.settings = mapping.settings;
    this.mode = textOf(this.settings['index.mode'] ?? 'standard');
    ({ fields: this.fields, objects: this.objects, nested: this.nested } = fieldViews(mapping, dialect));
    this.liveRows = table.liveRows(point.rows, point.removals);
    this.length = this.liveRows?.length ?? point.rows;
  }

  /** The same documents, seen through filtered aliases. */
  through(aliasFilters: readonly JsonObject[]): IndexSnapshot {
    return Object.assign(Object.create(IndexSnapshot.prototype) as IndexSnapshot, this, { aliasFilters });
  }

  column(field: string): Block {
    const stored = this.fieldBlock(field, 'loadedKey');
    const { type = 'unsupported', mappingType = '' } = this.fields.get(field) ?? {};
    const load = type === 'unsupported' ? undefined : fieldKind(mappingType)?.load;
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

  private sourceBlock(): Block {
    const { isEnabled, isWhole, includes, excludes } = sourceFilterOf(this.mapping);
    if (!isEnabled) return Block.ofNulls(this.length);
    const kept = (source: string): string =>
      isWhole ? source : stringifyJson(filterJson(parseJsonKeepingNumbers(source), includes, excludes));
    const sources = this.eachRow((row) => kept(this.table.sources.get(row)));
    if (
      mayHaveSyntheticSource(this.mapping) &&
      !sources.every((source, row) => equalsRebuiltSource(this, row, source))
    ) {
      throw unsupported('a synthetic [_source] that differs from the document as it was sent');
    }
    return blockOf('_source', sources);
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
