// Elastic's checkout lists its test indices in Java source, beside the fixtures folder.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTextFile } from '../../targets/index.ts';
import type { Entry } from './datasets-json.ts';

const LIST = '../java/org/elasticsearch/xpack/esql/CsvTestsDataLoader.java';

/** A file of the fixtures, in today's place or in the flat layout of earlier releases. */
function fileIn(folder: string, inner: string, name: string | undefined): string | undefined {
  return name && [join(inner, name), name].find((path) => existsSync(join(folder, path)));
}

function entryOf(declaration: string, folder: string): [string, Entry] {
  const strings = (text = ''): string[] => [...text.matchAll(/"([^"]*)"/g)].map(([, string]) => string);
  const given = (method: string): string[] => strings(new RegExp(`${method}\\(([^)]*)`).exec(declaration)?.[1]);
  const [stem, mapping = `mapping-${stem}.json`, data = `${stem}.csv`, settings] = strings(declaration.split(')')[0]);
  const overrides = given(String.raw`withTypeMapping\(\s*Map\.of`);
  const entry: Entry = {
    data: declaration.includes('.noData(') ? undefined : fileIn(folder, 'data', given('withData').at(0) ?? data),
    format: 'typed-csv',
    mapping: fileIn(folder, 'index/mappings', mapping),
    settings: fileIn(folder, 'index/settings', given('withSetting').at(0) ?? settings),
    typeOverrides: Object.fromEntries(overrides.flatMap((field, at) => (at % 2 ? [] : [[field, overrides[at + 1]]]))),
    removeFields: given('removeFields'),
    dynamic: given('withDynamic').at(0),
    noSubfields: declaration.includes('.noSubfields('),
  };
  return [given('withIndex').at(0) ?? stem, entry];
}

/** The indices that the checkout round a fixtures folder declares; none if the folder stands alone. */
export function listedEntries(folder: string): [string, Entry][] {
  if (!existsSync(join(folder, LIST))) return [];
  const declarations = readTextFile(join(folder, LIST)).split(/new TestDataset\((?=\s*")/);
  return declarations
    .slice(1)
    .map((text) => entryOf(text.split(';')[0], folder))
    .filter(([, { mapping }]) => mapping !== undefined);
}
