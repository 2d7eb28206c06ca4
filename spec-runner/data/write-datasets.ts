import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringifyJson, type JsonObject } from '../../engine/index.ts';
import { bulkLines, type Dataset } from './dataset.ts';
import { DATASETS_FILE } from './datasets-json.ts';
import { readJsonObject } from './json-file.ts';

/** Writes data sets so that the specs in the folder find them. Other entries of its datasets.json are kept. */
export async function writeDatasets(folder: string, datasets: readonly Dataset[]): Promise<void> {
  const file = join(folder, DATASETS_FILE);
  const entries = new Map(Object.entries(existsSync(file) ? readJsonObject(file) : {}));
  await mkdir(join(folder, 'data'), { recursive: true });
  for (const dataset of datasets) {
    const data = `data/${encodeURIComponent(dataset.name)}.ndjson`;
    await writeFile(join(folder, data), bulkText(dataset));
    const { mappings, settings, aliases } = await dataset.definition();
    entries.set(dataset.name, { data, mapping: mappings, settings, aliases } satisfies JsonObject);
  }
  await writeFile(file, `${stringifyJson(Object.fromEntries(entries), 2)}\n`);
}

async function* bulkText(dataset: Dataset): AsyncGenerator<string> {
  for await (const batch of dataset.documents()) yield batch.map((document) => `${bulkLines(document)}\n`).join('');
}
