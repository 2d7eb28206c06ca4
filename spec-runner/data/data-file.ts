import type { JsonObject } from '../../engine/index.ts';
import type { ReadOptions } from '../../targets/index.ts';
import { BadLines } from './bad-lines.ts';
import type { Dataset, IndexDefinition } from './dataset.ts';
import { detectFormat } from './detect-format.ts';
import type { FileOptions, Source } from './file-options.ts';
import { openJson } from './json-source.ts';
import { openLog } from './log-source.ts';
import { withFields } from './mappings.ts';
import { withProgress } from './progress.ts';
import { hasTypedHeader, openTypedCsv } from './typed-csv.ts';

/** The documents of the files, in their order. Nothing is read before the data set is first loaded. */
export function fileDataset(
  name: string,
  files: readonly string[],
  given: () => IndexDefinition,
  options: FileOptions,
): Dataset {
  const badLines = new BadLines(options.skipBadLines);
  let opened: ReturnType<typeof openAll> | undefined;
  const all = (): ReturnType<typeof openAll> =>
    (opened ??= openAll(name, files, given().mappings ?? {}, { ...options, badLines }));
  return {
    name,
    file: files[0],
    badLines,
    log: options.log,
    async definition() {
      const definition = given();
      return { ...definition, mappings: withFields(definition.mappings ?? {}, (await all()).types) };
    },
    async *documents(onProgress) {
      for (const [at, source] of (await all()).sources.entries()) {
        if (at === 0) yield* source.documents(onProgress);
        else for await (const batch of source.documents()) yield batch.map((it) => ({ ...it, file: files[at] }));
      }
    },
  };
}

/** A column gets a type that fits its values in all of the files. */
async function openAll(
  name: string,
  files: readonly string[],
  mappings: JsonObject,
  options: FileOptions,
): Promise<{ sources: Source[]; types: Map<string, string> }> {
  const sources: Source[] = [];
  for (const file of files) {
    const read = (onProgress?: ReadOptions['onProgress']): Promise<Source> =>
      open(file, mappings, { ...options, onProgress });
    sources.push(await withProgress(`Reading ${name}`, file, read));
  }
  const types = new Map(sources.flatMap((source) => [...source.types]));
  const mixed = new Map<string, string>();
  for (const field of types.keys()) {
    const seen = new Set(sources.flatMap((it) => (it.blank?.has(field) ? [] : (it.types.get(field) ?? []))));
    const [only] = seen;
    if (seen.size === 1) types.set(field, only);
    else if (seen.size === 2 && seen.has('long') && seen.has('double')) types.set(field, 'double');
    else if (seen.size > 1) {
      mixed.set(field, seen.has('text') ? 'text' : 'keyword');
      options.log?.(`${name}: its files have ${field} as ${[...seen].join(' and ')}, so it is a ${mixed.get(field)}`);
    }
  }
  // As text, a value stays as it was written.
  for (const [at, source] of sources.entries()) {
    const isAffected = [...source.types].some(([field, type]) => (mixed.get(field) ?? type) !== type);
    if (isAffected) sources[at] = await open(files[at], withFields(mappings, mixed), { ...options, log: undefined });
  }
  return { sources, types: new Map([...types, ...mixed]) };
}

async function open(file: string, mappings: JsonObject, options: FileOptions & ReadOptions): Promise<Source> {
  let format = options.format ?? (await detectFormat(file, options));
  if (format === 'table') format = (await hasTypedHeader(file, options)) ? 'typed-csv' : 'csv';
  if (format === 'json') return openJson(file, mappings, options);
  if (format === 'lines') return openLog(file, mappings, options);
  if (format === 'typed-csv') return openTypedCsv(file, mappings, options);
  return (await import('./csv/read-csv.ts')).openCsv(file, mappings, options);
}
