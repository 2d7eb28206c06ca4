import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { DataOptions } from './data-file.ts';
import { mergeData, NO_DATA, type Data } from './dataset.ts';
import { DATASETS_FILE, readDatasetsJson } from './datasets-json.ts';

/** What `--data` names. */
export async function readData(paths: readonly string[], options: DataOptions = {}): Promise<Data> {
  return mergeData(paths.map((path) => readDatasetsJson(join(path, DATASETS_FILE), options)));
}

/** Finds the data of spec files: each datasets.json from the project's root down to the file's folder, then `given`. */
export function dataFinder(given: Data, options: DataOptions = {}): (specFile: string) => Data {
  const byFolder = new Map<string, Data>();
  function dataIn(folder: string): Data {
    const known = byFolder.get(folder);
    if (known) return known;
    const isRoot =
      dirname(folder) === folder || ['package.json', '.git'].some((name) => existsSync(join(folder, name)));
    const file = relative('.', join(folder, DATASETS_FILE));
    const own = existsSync(file) ? readDatasetsJson(file, options) : NO_DATA;
    const data = isRoot ? own : mergeData([dataIn(dirname(folder)), own]);
    byFolder.set(folder, data);
    return data;
  }
  return (specFile) => mergeData([dataIn(dirname(resolve(specFile))), given]);
}
