import type { JsonObject } from '../../engine/index.ts';
import type { ReadOptions } from '../../targets/index.ts';
import type { Dataset, IndexDefinition } from './dataset.ts';
import { openJson } from './json-source.ts';
import { withFields } from './mappings.ts';
import { withProgress } from './progress.ts';
import { hasTypedHeader, openTypedCsv } from './typed-csv.ts';

export const FORMATS = ['csv', 'typed-csv', 'json'] as const;
export type Format = (typeof FORMATS)[number];

export interface DataOptions extends Pick<ReadOptions, 'encoding'> {
  /** Takes lines of progress, and notes on how a file was understood. */
  readonly log?: (line: string) => void;
}

export interface FileOptions extends DataOptions {
  /** By default, what the file's name and header show. */
  readonly format?: Format;
  /** Takes a header of bare names for that of a typed CSV, which may leave all types to its mapping. */
  readonly mayLackTypes?: boolean;
  /** In a typed CSV, leaves out the columns with a dot in their name. */
  readonly noSubfields?: boolean;
  /** In a bulk file, keeps the documents whose action names an index for which this holds. */
  readonly keepsIndex?: (index: string | undefined) => boolean;
}

/** A file that has been looked at. */
export interface Source extends Pick<Dataset, 'documents'> {
  /** The types of the fields that its mapping leaves open, and that a target would guess badly. */
  readonly types: ReadonlyMap<string, string>;
}

export const TABLE_FILE = /\.(csv|tsv)(\.gz)?$/i;
export const JSON_FILE = /\.(json|ndjson|jsonl)(\.gz)?$/i;

/** Nothing is read before the data set is first loaded. */
export function fileDataset(name: string, file: string, given: () => IndexDefinition, options: FileOptions): Dataset {
  let opened: Promise<Source> | undefined;
  const source = (): Promise<Source> =>
    (opened ??= withProgress(`Reading ${name}`, file, (onProgress) =>
      open(file, given().mappings ?? {}, { ...options, onProgress }),
    ));
  return {
    name,
    file,
    async definition() {
      const definition = given();
      return { ...definition, mappings: withFields(definition.mappings ?? {}, (await source()).types) };
    },
    async *documents(onProgress) {
      yield* (await source()).documents(onProgress);
    },
  };
}

async function open(file: string, mappings: JsonObject, options: FileOptions & ReadOptions): Promise<Source> {
  const format =
    options.format ?? (JSON_FILE.test(file) ? 'json' : (await hasTypedHeader(file, options)) ? 'typed-csv' : 'csv');
  if (format === 'json') return openJson(file, mappings, options);
  if (format === 'typed-csv') return openTypedCsv(file, mappings, options);
  return (await import('./csv/read-csv.ts')).openCsv(file, mappings, options);
}
