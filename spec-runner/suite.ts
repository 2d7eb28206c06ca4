import { relative, resolve, sep } from 'node:path';
import type { QueryRequest } from '../engine/index.ts';
import { truncate } from '../reports/index.ts';
import { findFiles, FileError, packagePath, readTextFile } from '../targets/index.ts';
import { ESQL_FILES, queryCase, readBareQueries, type QueryFormat } from './bare-queries.ts';
import { readSpecFile } from './csv-spec/spec-file.ts';
import type { DataOptions } from './data/file-options.ts';
import type { Data } from './data/dataset.ts';
import { dataFinder, readData } from './data/read-data.ts';
import { failed, settledCase, type Case, type TestFile, type TestFileReader } from './test-file.ts';

export interface SuiteOptions extends DataOptions {
  /** Data files and folders, besides each datasets.json in or above the folder of a spec. */
  readonly data?: readonly string[];
  /** Also reads .esql files, which have no expectations. */
  readonly takesBareQueries?: boolean;
  /** Reads more kinds of such files. */
  readonly queryFormat?: QueryFormat;
  /** Keeps the tests whose name or id it matches. */
  readonly filter?: RegExp;
  /** Keeps part `index` of `count`, counting from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
}

export interface SuiteCase extends Case {
  readonly id: string;
}

export interface SuiteFile extends TestFile {
  readonly file?: string;
  /** Whether it is part of the project's own suite, whose types are all exact. */
  readonly isOwn?: boolean;
  readonly cases: readonly SuiteCase[];
  /** What its queries may read. */
  readonly data?: () => Data;
}

const NAME_LENGTH = 80;

/** A YAML file with neither the tests of a rule nor a `do` step is some other tool's. */
const readYaml: TestFileReader = async (file, text) => {
  if (/^rule:/m.test(text) && /^tests:/m.test(text))
    return (await import('./rule-tests/rule-test-file.ts')).readRuleTestFile(file, text);
  return /\bdo["']?\s*:/.test(text) ? (await import('./yaml/yaml-file.ts')).readYamlFile(text) : { cases: [] };
};

function readerOf(
  file: string,
  { takesBareQueries, queryFormat = ESQL_FILES }: SuiteOptions,
): TestFileReader | undefined {
  if (/\.csv-spec$/i.test(file)) return readSpecFile;
  if (/\.ya?ml$/i.test(file)) return readYaml;
  return takesBareQueries && queryFormat.isWanted(file)
    ? (...args) => readBareQueries(queryFormat, ...args)
    : undefined;
}

export function ownSuite(): string {
  return relative('.', packagePath('csv-spec')) || '.';
}

/** Reads the tests below the paths. A file that cannot be read becomes one failing test. */
export async function readSuite(paths: readonly string[], options: SuiteOptions = {}): Promise<SuiteFile[]> {
  const dataOf = dataFinder(await readData(options.data ?? [], options), options);
  const suite: SuiteFile[] = [];
  for (const file of findFiles(paths, (name) => readerOf(name, options) !== undefined)) {
    const read = readerOf(file, options);
    if (!read)
      throw new FileError(
        file,
        undefined,
        'not a .csv-spec or .yml file (diff also takes .esql, Kibana exports and query logs)',
      );
    let data: Data | undefined;
    const ownData = (): Data => (data ??= dataOf(file));
    suite.push({ ...identified(file, await readFile(file, read, ownData)), data: ownData });
  }
  if (suite.every(({ cases }) => cases.length === 0)) throw new Error(`there are no tests in ${paths.join(', ')}`);
  return select(suite, options);
}

/** Queries that are in no file. */
export async function querySuite(queries: readonly string[], options: SuiteOptions = {}): Promise<SuiteFile[]> {
  const data = await readData(options.data ?? [], options);
  const cases = [...new Set(queries)].map((query, at) => ({
    ...queryCase(truncate(query.replace(/\s+/g, ' '), NAME_LENGTH), { key: `query ${at + 1}`, query }, () => data),
    id: query,
  }));
  return select([{ cases, data: () => data }], { shard: options.shard });
}

/** The queries of the .csv-spec and .esql files below the paths. */
export async function readQueries(paths: readonly string[]): Promise<QueryRequest[]> {
  const suite = await readSuite(paths, { takesBareQueries: true });
  return suite.flatMap(({ cases }) => cases.flatMap(({ request }) => request ?? []));
}

async function readFile(file: string, read: TestFileReader, data: () => Data): Promise<TestFile> {
  try {
    return await read(file, readTextFile(file), data);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return { cases: [settledCase('(the file)', error.line, failed(error.problem))] };
  }
}

/** Names may repeat within a file; ids may not. */
function identified(file: string, { cases, save }: TestFile): SuiteFile {
  const isOwn = resolve(file).startsWith(packagePath('csv-spec') + sep);
  const path = relative(isOwn ? packagePath() : '.', file).replaceAll(sep, '/');
  const counts = new Map<string, number>();
  const withId = (test: Case): SuiteCase => {
    const { name, key = name } = test;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return { ...test, id: `${path}#${key}${count > 1 ? `#${count}` : ''}` };
  };
  return { file, isOwn, save, cases: cases.map(withId) };
}

function select(suite: readonly SuiteFile[], { filter, shard = { index: 1, count: 1 } }: SuiteOptions): SuiteFile[] {
  let matches = 0;
  const isSelected = ({ id, name, key = name }: SuiteCase): boolean =>
    (!filter || [name, key, id].some((text) => filter.test(text))) && matches++ % shard.count === shard.index - 1;
  const selected = suite.map((file) => ({ ...file, cases: file.cases.filter(isSelected) }));
  if (matches === 0) throw new Error(`no test matches the filter ${filter?.source}`);
  return selected.filter(({ cases }) => cases.length > 0);
}
