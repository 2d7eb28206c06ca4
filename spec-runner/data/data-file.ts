import type { ReadOptions } from '../../targets/index.ts';
import type { Document } from './dataset.ts';
import { readJsonDocuments } from './json-documents.ts';
import { readTypedCsv } from './typed-csv.ts';

export const FORMATS = ['csv', 'typed-csv', 'json'] as const;
export type Format = (typeof FORMATS)[number];

export interface DataOptions extends Pick<ReadOptions, 'encoding'> {
  /** Takes lines of progress, and notes on how a file was understood. */
  readonly log?: (line: string) => void;
}

export function formatOf(file: string): Format | undefined {
  if (/\.(csv|tsv)(\.gz)?$/i.test(file)) return 'csv';
  return /\.(json|ndjson|jsonl)(\.gz)?$/i.test(file) ? 'json' : undefined;
}

export function documentsOf(
  file: string,
  format: Format,
  options: ReadOptions & { readonly noSubfields?: boolean },
): AsyncIterable<Document[]> {
  return format === 'json' ? readJsonDocuments(file, options) : readTypedCsv(file, options);
}
