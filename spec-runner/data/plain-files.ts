import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { STANDARD_INPUT } from '../../targets/index.ts';
import { BadLines } from './bad-lines.ts';
import { fileDataset } from './data-file.ts';
import { detectFormat, JSON_FILE, LOG_FILE, TABLE_FILE } from './detect-format.ts';
import type { DataOptions } from './file-options.ts';
import type { Dataset, IndexDefinition } from './dataset.ts';
import { advised, readJsonDocuments } from './json-documents.ts';
import { readJsonObject } from './json-file.ts';
import { definitionOf } from './mappings.ts';

const NOT_DATA =
  /^[.~]|^(mapping-|enrich-policy-)|(^|[-_.])(mappings?|settings)\.json$|^(package(-lock)?|tsconfig)\.json$/i;

/** The data files in a folder and in its `data`. */
export function dataFilesIn(folder: string): string[] {
  return [folder, join(folder, 'data')]
    .filter((inner) => statSync(inner, { throwIfNoEntry: false })?.isDirectory())
    .flatMap((inner) =>
      readdirSync(inner)
        .sort()
        .map((name) => join(inner, name)),
    )
    .filter((file) => (TABLE_FILE.test(file) || JSON_FILE.test(file)) && !NOT_DATA.test(basename(file)));
}

export function logFilesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => LOG_FILE.test(name))
    .sort()
    .map((name) => join(folder, name));
}

export function stemOf(file: string): string {
  if (file === STANDARD_INPUT) return 'stdin';
  if (LOG_FILE.test(file)) return basename(file).replace(LOG_FILE, '');
  return basename(file).replace(/\.[^.]+(\.gz)?$/i, '');
}

/** The file that holds the mapping of this name: beside the data, above it, or in a `mappings` or `index/mappings` there. */
export function mappingFileOf(dataFile: string, stem = stemOf(dataFile)): string | undefined {
  const here = dirname(dataFile);
  const folders = (basename(here) === 'data' ? [here, dirname(here)] : [here]).flatMap((folder) => [
    folder,
    join(folder, 'mappings'),
    join(folder, 'index', 'mappings'),
  ]);
  const names = [
    `${stem}.mapping.json`,
    `${stem}-mapping.json`,
    `${stem}_mapping.json`,
    `mapping-${stem}.json`,
    `${stem}-mappings.json`,
  ];
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
}

/** One index, named for the first file unless `name` is given. A bulk file gives each index that its actions name. */
export async function plainDatasets(files: readonly string[], options: DataOptions, name?: string): Promise<Dataset[]> {
  const [file] = files;
  const ownName = name ?? indexNameOf(file);
  const definitionFor = (index: string) => (): IndexDefinition => {
    const mapping = mappingFileOf(file, encodeURIComponent(index)) ?? mappingFileOf(file);
    return mapping === undefined ? {} : definitionOf(readJsonObject(mapping));
  };
  const mayBeBulk =
    name === undefined && files.length === 1 && (options.dataFormat ?? (await detectFormat(file, options))) === 'json';
  const indices = mayBeBulk ? await indicesIn(file, ownName, options) : [ownName];
  return indices.map((index) =>
    fileDataset(index, files, definitionFor(index), {
      encoding: options.encoding,
      log: options.log,
      skipBadLines: options.skipBadLines,
      format: options.dataFormat,
      keepsIndex: (named = ownName) => !mayBeBulk || named === index,
    }),
  );
}

/** In lower case, and with `_` for whatever a query could not name without quotes. */
function indexNameOf(file: string): string {
  return (
    stemOf(file)
      .normalize()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_.-]+/gu, '_')
      .replace(/^[-_.]+|_+$/g, '') || 'data'
  );
}

async function indicesIn(file: string, ownName: string, { encoding, skipBadLines }: DataOptions): Promise<string[]> {
  const names = new Set<string>();
  try {
    for await (const batch of readJsonDocuments(file, { encoding }, new BadLines(skipBadLines))) {
      if (batch.length > 0 && !batch[0].hasAction) break;
      for (const { index = ownName } of batch) names.add(index);
    }
  } catch (error) {
    throw await advised(error, { encoding });
  }
  return names.size > 0 ? [...names] : [ownName];
}
