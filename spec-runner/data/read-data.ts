import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { asFileError, FileError } from '../../targets/index.ts';
import type { DataOptions } from './file-options.ts';
import { mergeData, NO_DATA, type Data } from './dataset.ts';
import { dataOfEntries, DATASETS_FILE, readDatasetsJson } from './datasets-json.ts';
import { areElasticFixtures, fixtureEntries } from './elastic-fixtures.ts';
import { dataFilesIn, plainDatasets } from './plain-files.ts';

/** What `--data` names: folders, files, or `INDEX=FILE`. */
export async function readData(paths: readonly string[], options: DataOptions = {}): Promise<Data> {
  const parts: Data[] = [];
  for (const path of paths) {
    const [, name, file = path] = (existsSync(path) ? null : /^([^=/\\]+)=(.+)$/s.exec(path)) ?? [];
    parts.push(await dataAt(file, options, name));
  }
  const files = new Map<string, string>();
  for (const { name, file } of parts.flatMap(({ datasets }) => datasets)) {
    const other = files.get(name);
    if (file === undefined) continue;
    if (other !== undefined && resolve(other) !== resolve(file)) {
      throw new Error(
        `${other} and ${file} would both be the index ${name}; give one another name with --data NAME=FILE`,
      );
    }
    files.set(name, file);
  }
  return mergeData(parts);
}

async function dataAt(path: string, options: DataOptions, name?: string): Promise<Data> {
  if (basename(path) === DATASETS_FILE) return readDatasetsJson(path, options);
  if (!isFolder(path)) return { datasets: await plainDatasets(path, options, name), policies: [] };
  if (name !== undefined) throw new FileError(path, undefined, `is a folder, and only a file can be named ${name}`);
  if (existsSync(join(path, DATASETS_FILE))) return readDatasetsJson(join(path, DATASETS_FILE), options);
  const files = dataFilesIn(path);
  if (files.length === 0) throw new FileError(path, undefined, `the folder has no ${DATASETS_FILE} and no data files`);
  if (areElasticFixtures(files)) return dataOfEntries(fixtureEntries(path, files), path, options);
  const datasets = await Promise.all(files.map((file) => plainDatasets(file, options)));
  return { ...dataOfEntries([], path, options), datasets: datasets.flat() };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw asFileError(path, error);
  }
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
