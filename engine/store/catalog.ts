import type { Block } from '../columns/index.ts';
import type { JsonObject, ValueFailure } from '../common/index.ts';
import type { DataType } from '../types/index.ts';

/** What a query sees of the store. */
export interface Catalog {
  /**
   * The indices that FROM's patterns name (wildcards, exclusions, aliases, data streams, date math), sorted by name.
   * `missing` has each plain name that names nothing.
   */
  resolve(patterns: readonly string[], now: bigint): { indices: readonly IndexView[]; missing: readonly string[] };
  /** The views that the same patterns name. */
  resolveViews(patterns: readonly string[], now: bigint): readonly { name: string; query: string }[];
  /** Only policies that have been executed. */
  enrichPolicy(name: string): EnrichView | undefined;
  enrichPolicyNames(): readonly string[];
  /** `esql.query.result_truncation_default_size` and `esql.query.result_truncation_max_size`. */
  resultLimits(): { defaultSize: number; maxSize: number };
}

/** A leaf of the mapping: multi-fields and aliases are leaves too; objects and all under a nested field are not. */
export interface FieldView {
  /** The full, dotted name. */
  readonly name: string;
  /** As ES|QL sees it, with small numerics widened; `unsupported` for a type that ES|QL cannot read. */
  readonly type: DataType;
  /** As `_field_caps` gives it: `short`, `half_float`, `date`, `flattened`. */
  readonly mappingType: string;
  /** The field's own entry in the mapping; for an alias, its target's. */
  readonly mapping: JsonObject;
  /** A mapping feature that would change its values and that the engine lacks. Reading the field is then refused. */
  readonly unsupportedMapping?: string;
  /** It is loaded from `_source`, which does not keep it: a search finds it, but its values are null. */
  readonly isLost?: boolean;
  /** The order of its multivalues depends on the plan. */
  readonly isSet?: boolean;
}

export type MetadataField = '_id' | '_index' | '_version' | '_source' | '_ignored' | '_index_mode';

/** The searchable documents of one index, at one moment. Row i of every block is the same document. */
export interface IndexView {
  readonly name: string;
  /** `index.mode`: `standard`, `lookup`, `time_series` or `logsdb`. */
  readonly mode: string;
  /** Flat, with the `index.` prefix: `index.number_of_shards`. */
  readonly settings: JsonObject;
  readonly length: number;
  readonly fields: ReadonlyMap<string, FieldView>;
  /** The dotted names of its object fields. */
  readonly objects: ReadonlySet<string>;
  /** The dotted names of its nested fields, and of the objects under them. */
  readonly nested: ReadonlySet<string>;
  /** The `filter` of each alias through which it was resolved; a document must match one. Empty if unfiltered. */
  readonly aliasFilters: readonly JsonObject[];
  /** A field's values as ES|QL loads them, in the order and with the de-duplication of its doc values. */
  column(field: string): Block;
  /**
   * The values that a search finds a field by, before analysis. They are those of `column`, except that text is always
   * its own, in source order.
   * A `flattened` field has one keyword for each leaf, `key\0value`. A range field has two values of its bounds' type
   * for each range, the least and the greatest that it includes. Other unsupported fields have their JSON.
   */
  indexed(field: string): Block;
  /** The nested fields whose values are indexed in the document that holds them too. */
  readonly includedNested?: readonly string[];
  /** The objects of a nested field that lies under no other, as an index, and for each the document that holds it. */
  nestedDocuments?(path: string): NestedDocuments;
  /** `_version` is a long, `_source` a `_source`, the others keywords. */
  metadata(field: MetadataField): Block;
}

export interface NestedDocuments {
  readonly index: IndexView;
  readonly parents: readonly number[];
}

/** The documents that an enrich policy saw when it was executed. */
export interface EnrichView {
  readonly name: string;
  readonly type: 'match' | 'range' | 'geo_match';
  readonly matchField: FieldView;
  readonly enrichFields: readonly FieldView[];
  /**
   * Gives, for each row of `keys`, the rows of the policy's data that match any of its values, ascending.
   * A row with a key that cannot be read matches nothing, and is told to `onFailure`.
   */
  match(keys: Block, keyType: DataType, onFailure?: (failure: ValueFailure) => void): (readonly number[])[];
  column(field: string): Block;
}
