import { stringifyJson, type JsonObject } from '../../engine/index.ts';
import type { BulkItem, ReadOptions } from '../../targets/index.ts';
import type { BadLines } from './bad-lines.ts';

export interface Document {
  readonly id?: string;
  /** A JSON object on one line. */
  readonly source: string;
  /** Where it begins in its file. */
  readonly line?: number;
  /** Its file, if that is not the first of its data set. */
  readonly file?: string;
}

/** The body of a request that creates an index. */
export interface IndexDefinition extends JsonObject {
  readonly mappings?: JsonObject;
  readonly settings?: JsonObject;
  readonly aliases?: JsonObject;
}

/** An index that can be loaded into any target. Its files are not read before they are needed. */
export interface Dataset {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The file that holds the documents. */
  readonly file?: string;
  readonly badLines?: BadLines;
  /** Takes notes on what a load left out. */
  readonly log?: (line: string) => void;
  definition(): IndexDefinition | Promise<IndexDefinition>;
  /** In batches of a bounded size. */
  documents(onProgress?: ReadOptions['onProgress']): AsyncIterable<readonly Document[]> | Iterable<readonly Document[]>;
}

export interface EnrichPolicy {
  readonly name: string;
  readonly indices: readonly string[];
  /** The body of the request that creates it. */
  readonly definition: JsonObject;
}

export interface View {
  readonly name: string;
  readonly query: string;
}

/** All that queries may read. Of two with one name, the later counts. */
export interface Data {
  readonly datasets: readonly Dataset[];
  readonly policies: readonly EnrichPolicy[];
  readonly views?: readonly View[];
}

export const NO_DATA: Data = { datasets: [], policies: [] };

export function mergeData(parts: readonly Data[]): Data {
  const lastOfEach = <T extends { name: string }>(items: T[]): T[] => [
    ...new Map(items.map((item) => [item.name, item])).values(),
  ];
  return {
    datasets: lastOfEach(parts.flatMap(({ datasets }) => datasets)),
    policies: lastOfEach(parts.flatMap(({ policies }) => policies)),
    views: lastOfEach(parts.flatMap(({ views = [] }) => views)),
  };
}

/** A data set whose documents are at hand. The member `_id` of a document is its id. */
export function inlineDataset(name: string, definition: IndexDefinition, documents: readonly JsonObject[]): Dataset {
  return {
    name,
    aliases: Object.keys(definition.aliases ?? {}),
    definition: () => definition,
    documents: () => [documents.map(documentOf)],
  };
}

export function documentOf({ _id: id, ...source }: JsonObject): Document {
  return { id: id === undefined || typeof id === 'string' ? id : stringifyJson(id), source: stringifyJson(source) };
}

export function indexing({ id, source }: Document): BulkItem {
  return { action: 'index', metadata: { _id: id }, body: source };
}
