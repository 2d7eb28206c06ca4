import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { stringifyJson, type JsonObject } from '../../engine/index.ts';
import { bulkText } from '../../targets/index.ts';
import { indexing, type Dataset } from './dataset.ts';
import { DATASETS_FILE } from './datasets-json.ts';
import { readJsonObject } from './json-file.ts';

/** File systems take 255 bytes. */
const MAX_STEM_LENGTH = 200;

interface WriteOptions {
  /** Of the files. */
  readonly mode?: number;
  /** A folder that the data sets of several folders share, with one file for the same documents. */
  readonly sharedData?: string;
}

/** Writes data sets so that the specs in the folder find them. Other entries of its datasets.json are kept. */
export async function writeDatasets(
  folder: string,
  datasets: readonly Dataset[],
  { mode, sharedData }: WriteOptions = {},
): Promise<void> {
  const file = join(folder, DATASETS_FILE);
  const entries = new Map(Object.entries(existsSync(file) ? readJsonObject(file) : {}));
  const dataFolder = sharedData ?? join(folder, 'data');
  for (const needed of [folder, dataFolder]) await mkdir(needed, { recursive: true });
  for (const dataset of datasets) {
    const version = sharedData === undefined ? '' : `-${await digestOf(textOf(dataset))}`;
    const path = join(dataFolder, `${await stemOf(dataset.name)}${version}.ndjson`);
    await writeFile(path, textOf(dataset), { mode });
    const { mappings, settings, aliases } = await dataset.definition();
    const data = relative(folder, path).replaceAll(sep, '/');
    entries.set(dataset.name, { data, mapping: mappings, settings, aliases } satisfies JsonObject);
  }
  await writeFile(file, `${stringifyJson(Object.fromEntries(entries), 2)}\n`, { mode });
}

export async function stemOf(name: string): Promise<string> {
  const stem = encodeURIComponent(name.toWellFormed());
  return stem.length <= MAX_STEM_LENGTH ? stem : `${stem.slice(0, 45)}-${await digestOf([name])}`;
}

async function digestOf(parts: AsyncIterable<string> | Iterable<string>): Promise<string> {
  const hash = createHash('sha256');
  for await (const part of parts) hash.update(part);
  return hash.digest('hex').slice(0, 12);
}

async function* textOf(dataset: Dataset): AsyncGenerator<string> {
  for await (const batch of dataset.documents()) yield bulkText(batch.map(indexing));
}
