import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import { FileError, readTextFile } from '../../targets/index.ts';
import { fileDataset } from './data-file.ts';
import { FORMATS, type DataOptions, type Format } from './file-options.ts';
import { documentOf, type Data, type Dataset, type EnrichPolicy, type IndexDefinition } from './dataset.ts';
import { readJsonObject } from './json-file.ts';
import { changeFields, definitionOf } from './mappings.ts';

export const DATASETS_FILE = 'datasets.json';

/** One member of a datasets.json. Paths start at its folder. */
export interface Entry {
  readonly data?: string;
  readonly format?: Format;
  readonly documents?: readonly JsonObject[];
  readonly mapping?: string | JsonObject;
  readonly settings?: string | JsonObject;
  readonly aliases?: JsonObject;
  readonly typeOverrides?: Readonly<Record<string, string>>;
  readonly removeFields?: readonly string[];
  readonly dynamic?: string | boolean;
  readonly noSubfields?: boolean;
  readonly enrichPolicy?: string | JsonObject;
}

type Check = readonly [expected: string, holds: (value: Json | undefined) => boolean];
const isString = (value: unknown): boolean => typeof value === 'string';
const PATH_OR_OBJECT: Check = ['a path or an object', (value) => isString(value) || isJsonObject(value)];

const CHECKS: Readonly<Record<keyof Entry, Check>> = {
  data: ['a path', isString],
  format: [`one of ${FORMATS.join(', ')}`, (value) => FORMATS.includes(value as Format)],
  documents: ['a list of objects', (value) => isJsonArray(value) && value.every(isJsonObject)],
  mapping: PATH_OR_OBJECT,
  settings: PATH_OR_OBJECT,
  aliases: ['an object', isJsonObject],
  typeOverrides: ['an object of type names', (value) => isJsonObject(value) && Object.values(value).every(isString)],
  removeFields: ['a list of names', (value) => isJsonArray(value) && value.every(isString)],
  dynamic: ['a string or a boolean', (value) => isString(value) || typeof value === 'boolean'],
  noSubfields: ['true or false', (value) => typeof value === 'boolean'],
  enrichPolicy: PATH_OR_OBJECT,
};

/** Elastic names the policy of `enrich-policy-X.json` `X_policy`, but for these. */
const POLICY_NAMES = new Map([
  ['clientips', 'clientip_policy'],
  ['colors_cmyk', 'colors_policy'],
  ...['city_names', 'city_boundaries', 'city_airports', 'city_locations'].map((name) => [name, name] as const),
]);

export function readDatasetsJson(file: string, options: DataOptions): Data {
  const entries = Object.entries(readJsonObject(file)).map(([name, entry]): [string, Entry] => {
    const problem = problemOf(entry);
    if (problem !== undefined) throw new FileError(file, undefined, `${name}: ${problem}`);
    return [name, entry as Entry];
  });
  return dataOfEntries(entries, dirname(file), options);
}

function problemOf(entry: Json | undefined): string | undefined {
  if (!isJsonObject(entry)) return 'expected an object';
  for (const [key, value] of Object.entries(entry)) {
    if (!Object.hasOwn(CHECKS, key)) return `unknown key "${key}"; the keys are ${Object.keys(CHECKS).join(', ')}`;
    const [expected, holds] = CHECKS[key as keyof Entry];
    if (!holds(value)) return `${key} must be ${expected}`;
  }
  return entry.data && entry.documents ? 'give either data or documents' : undefined;
}

/**
 * Besides the entries, each `enrich-policy-*.json` in the folder, its `mappings` or its `enrich/policy` is a policy,
 * and each `views/*.esql` a view.
 */
export function dataOfEntries(entries: readonly [string, Entry][], folder: string, options: DataOptions): Data {
  const policies = [...policyFilesIn(folder), ...entries].flatMap(([name, { enrichPolicy }]) =>
    enrichPolicy === undefined ? [] : policyOf(name, objectOf(enrichPolicy, folder), folder),
  );
  const indices = entries.filter(([, entry]) => entry.enrichPolicy === undefined);
  const views = filesIn(folder, 'views')
    .filter((file) => file.endsWith('.esql'))
    .map((file) => ({ name: basename(file, '.esql'), query: readTextFile(join(folder, file)).trim() }));
  return { policies, views, datasets: indices.map(([name, entry]) => datasetOf(name, entry, folder, options)) };
}

function filesIn(folder: string, inner: string): string[] {
  const isFolder = statSync(join(folder, inner), { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? readdirSync(join(folder, inner)).map((file) => join(inner, file)) : [];
}

function policyFilesIn(folder: string): [string, Entry][] {
  return ['.', 'mappings', 'enrich/policy']
    .flatMap((inner) => filesIn(folder, inner))
    .flatMap((file): [string, Entry][] => {
      const stem = /^enrich-policy-(.+)\.json$/.exec(basename(file))?.[1];
      return stem ? [[POLICY_NAMES.get(stem) ?? `${stem}_policy`, { enrichPolicy: file }]] : [];
    });
}

function policyOf(name: string, definition: JsonObject, folder: string): EnrichPolicy {
  const [body] = Object.values(definition);
  const indices = isJsonObject(body) ? body.indices : undefined;
  if (!indices) throw new FileError(folder, undefined, `the enrich policy ${name} names no indices`);
  return { name, definition, indices: [indices].flat().map(String) };
}

function pathOf(path: string, folder: string): string {
  return isAbsolute(path) ? path : join(folder, path);
}

function objectOf(value: string | JsonObject, folder: string): JsonObject {
  return typeof value === 'string' ? readJsonObject(pathOf(value, folder)) : value;
}

function datasetOf(name: string, entry: Entry, folder: string, options: DataOptions): Dataset {
  const { data, documents = [], mapping, format, noSubfields } = entry;
  const aliases = Object.keys(entry.aliases ?? {});
  const definition = (): IndexDefinition => entryDefinition(entry, folder);
  if (data === undefined) return { name, aliases, definition, documents: () => [documents.map(documentOf)] };
  const mayLackTypes = mapping !== undefined && data.endsWith('.csv');
  const reading = { ...options, format, noSubfields, mayLackTypes };
  return { ...fileDataset(name, [pathOf(data, folder)], definition, reading), aliases };
}

function entryDefinition(entry: Entry, folder: string): IndexDefinition {
  const { mapping = {}, settings, aliases, typeOverrides = {}, removeFields = [], dynamic } = entry;
  const given = definitionOf(objectOf(mapping, folder));
  const mappings = changeFields(given.mappings ?? {}, (field, path) => {
    if (removeFields.includes(path)) return undefined;
    return Object.hasOwn(typeOverrides, path) ? { ...field, type: typeOverrides[path] } : field;
  });
  return {
    mappings: { ...mappings, dynamic: dynamic ?? mappings.dynamic },
    settings: settings === undefined ? given.settings : objectOf(settings, folder),
    aliases: aliases ?? given.aliases,
  };
}
