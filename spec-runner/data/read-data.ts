import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { matchesAnyWildcard } from '../../engine/index.ts';
import { asFileError, FileError, rereadable } from '../../targets/index.ts';
import type { DataOptions } from './file-options.ts';
import { mergeData, NO_DATA, type Data } from './dataset.ts';
import { dataOfEntries, DATASETS_FILE, readDatasetsJson } from './datasets-json.ts';
import { areElasticFixtures, fixtureEntries } from './elastic-fixtures.ts';
import { dataFilesIn, logFilesIn, plainDatasets, stemOf } from './plain-files.ts';

/** What `--data` names: folders, files, `-`, or `INDEX=PATH`. All that is given one name forms one index. */
export async function readData(paths: readonly string[], options: DataOptions = {}): Promise<Data> {
  const parts: Data[] = [];
  const named = new Map<string, string[]>();
  for (const path of paths) {
    const [, name, file = path] = (existsSync(path) ? null : /^([^=/\\]+)=(.+)$/s.exec(path)) ?? [];
    if (name === undefined) parts.push(await dataAt(file, options));
    else named.set(name, [...new Set([...(named.get(name) ?? []), ...(await filesAt(file))])]);
  }
  for (const [name, files] of named) parts.push({ datasets: await plainDatasets(files, options, name), policies: [] });
  const files = new Map<string, string>();
  for (const { name, file } of parts.flatMap(({ datasets }) => datasets)) {
    const other = files.get(name);
    if (file === undefined) continue;
    if (other !== undefined && resolve(other) !== resolve(file)) {
      throw new Error(
        `${other} and ${file} would both be the index ${name}; give one another name with --data NAME=FILE, or both the same to join them`,
      );
    }
    files.set(name, file);
  }
  return mergeData(parts);
}

/** A file, a pipe, the data files and logs of a folder, or the files that a `*` in the last part of the path finds. */
async function filesAt(path: string): Promise<string[]> {
  const isPattern = basename(path).includes('*') && !existsSync(path) && isFolder(dirname(path));
  if (!isPattern && !isFolder(path)) return [await rereadable(path)];
  const files = isPattern
    ? readdirSync(dirname(path))
        .filter((name) => matchesAnyWildcard([basename(path)], name))
        .sort()
        .map((name) => join(dirname(path), name))
        .filter((file) => !isFolder(file))
    : [...dataFilesIn(path), ...logFilesIn(path)];
  if (files.length === 0) throw new FileError(path, undefined, 'there are no data files');
  return files;
}

async function dataAt(path: string, options: DataOptions): Promise<Data> {
  if (basename(path) === DATASETS_FILE) return readDatasetsJson(path, options);
  if (!isFolder(path)) return { datasets: await plainDatasets([await rereadable(path)], options), policies: [] };
  if (existsSync(join(path, DATASETS_FILE))) return readDatasetsJson(join(path, DATASETS_FILE), options);
  const files = dataFilesIn(path);
  // Beside data files, a log is most often that of the program that wrote them.
  const logs = files.length === 0 ? logFilesIn(path) : [];
  if (files.length + logs.length === 0)
    throw new FileError(path, undefined, `the folder has no ${DATASETS_FILE} and no data files`);
  if (areElasticFixtures(files)) return dataOfEntries(fixtureEntries(path, files), path, options);
  const rotated = [...new Set(logs.map(stemOf))].map((stem) => logs.filter((log) => stemOf(log) === stem));
  const groups = [...files.map((file) => [file]), ...rotated];
  const datasets = await Promise.all(groups.map((group) => plainDatasets(group, options)));
  return { ...dataOfEntries([], path, options), datasets: datasets.flat() };
}

function isFolder(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isDirectory();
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
