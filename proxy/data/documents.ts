import { dialectOfVersion, isSince, stringifyJson, type Json } from '../../engine/index.ts';
import { NotWhole } from '../incomparable.ts';
import { arrayAt, numberAt, pathTo, valueAt, type Cluster } from './cluster.ts';
import { hasSource, type IndexDefinition } from './definitions.ts';

export interface StoredDocument {
  readonly id: string;
  readonly seqNo: number;
  readonly version: string;
  /** JSON on one line. */
  readonly source: string;
}

export class TooLarge extends NotWhole {
  constructor(index: string) {
    super(`the data to copy, up to [${index}], is more than --copy-limit`);
  }
}

/** The options with which a search gives all that a StoredDocument has. */
export const WITH_VERSIONS = { version: true, seq_no_primary_term: true };

const DOCUMENT_OVERHEAD_BYTES = 100;
const DEFAULT_RESULT_WINDOW = 10_000;

/** What a document counts for against the copy limit. */
export function weightOf(source: string): number {
  return source.length + DOCUMENT_OVERHEAD_BYTES;
}

export function weightOfAll(documents: readonly Pick<StoredDocument, 'source'>[]): number {
  return documents.reduce((bytes, { source }) => bytes + weightOf(source), 0);
}

export function maxPageSize({ settings }: IndexDefinition): number {
  return Math.min(Number(settings['index.max_result_window'] ?? Infinity), DEFAULT_RESULT_WINDOW);
}

/** The `_source` of a search. From 9.2, a search leaves vectors out unless it is told otherwise. */
export function sourceOption(
  cluster: Cluster,
  indices: readonly IndexDefinition[],
  includes?: readonly string[],
): Json | undefined {
  if (includes?.length === 0 || !indices.some(hasSource)) return false;
  const hidesVectors = indices.some((index) => leavesOutVectors(cluster, index));
  return hidesVectors || includes ? { includes, exclude_vectors: hidesVectors ? false : undefined } : undefined;
}

export function leavesOutVectors({ target }: Cluster, { mappings }: IndexDefinition): boolean {
  return (
    isSince(dialectOfVersion(target.version), '9.2') &&
    /"(dense_vector|sparse_vector|rank_vectors)"/.test(stringifyJson(mappings))
  );
}

export function documentOf(hit: Json): StoredDocument {
  return {
    id: String(valueAt(hit, '_id')),
    seqNo: numberAt(hit, '_seq_no'),
    version: String(valueAt(hit, '_version')),
    source: stringifyJson(valueAt(hit, '_source') ?? {}),
  };
}

/** A whole index in one search, for `esql-parity serve`, which has neither points in time nor aggregations. */
export async function listDocuments(cluster: Cluster, index: IndexDefinition): Promise<StoredDocument[]> {
  const body = {
    ...WITH_VERSIONS,
    _source: sourceOption(cluster, [index]),
    size: maxPageSize(index),
    track_total_hits: true,
  };
  const found = await cluster.call('read documents', 'POST', pathTo(index.name, '/_search'), body);
  const hits = arrayAt(found, 'hits', 'hits');
  if (hits.length === numberAt(found, 'hits', 'total', 'value')) return hits.map(documentOf);
  throw new NotWhole(`the ${cluster.role} cannot page through the documents of [${index.name}]`, 'unsupported');
}
