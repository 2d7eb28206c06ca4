import type { JsonObject } from '../../engine/index.ts';
import type { ReadOptions } from '../../targets/index.ts';
import type { Dataset, IndexDefinition } from './dataset.ts';
import type { FileOptions, Source } from './file-options.ts';
import { openJson } from './json-source.ts';
import { withFields } from './mappings.ts';
import { withProgress } from './progress.ts';
import { hasTypedHeader, openTypedCsv } from './typed-csv.ts';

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
