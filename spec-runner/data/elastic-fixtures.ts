import { basename, resolve } from 'node:path';
import type { Entry } from './datasets-json.ts';
import { mappingFileOf, stemOf } from './plain-files.ts';

// Elastic's fixtures folder has no list of its indices. Most are a CSV file and the mapping of the same name.
// The others are these, by the names that its specs use.

const MAPPING_NAMES: Readonly<Record<string, string>> = {
  employees: 'default',
  employees_incompatible: 'default-incompatible',
  sample_data_ts_long: 'sample_data',
  sample_data_ts_nanos: 'sample_data',
  airports_mp: 'airports',
};

const LOOKUP: Entry = { settings: { index: { mode: 'lookup' } } };
const without = (...removeFields: string[]): Entry => ({ removeFields, dynamic: false });

/** For the stem of a data file, the indices that are made from it with some change. */
const VARIANTS: Readonly<Record<string, Readonly<Record<string, Entry>>>> = {
  apps: { apps_short: { typeOverrides: { id: 'short' } } },
  clientips: { clientips_lookup: LOOKUP },
  employees: {
    employees_gender_text: { typeOverrides: { gender: 'text' } },
    employees_no_gender: without('gender'),
    employees_no_names: without('first_name', 'last_name'),
  },
  hosts: { hosts_ip_is_kwd: { typeOverrides: { ip0: 'keyword', ip1: 'keyword' } } },
  languages: { languages_lookup: LOOKUP },
  message_types: { message_types_lookup: LOOKUP },
  sample_data: {
    cloned_sample_data: {},
    no_message_sample_data: without('message'),
    sample_data_str: { typeOverrides: { client_ip: 'keyword' } },
  },
  sample_data_ts_long: { sample_data_ts_long: { typeOverrides: { '@timestamp': 'long' } } },
  sample_data_ts_nanos: { sample_data_ts_nanos: { typeOverrides: { '@timestamp': 'date_nanos' } } },
};

export function areElasticFixtures(files: readonly string[]): boolean {
  return files.some((file) => basename(file) === 'employees.csv' && mappingFileOf(file, 'default') !== undefined);
}

export function fixtureEntries(files: readonly string[]): [string, Entry][] {
  return files
    .filter((file) => file.endsWith('.csv'))
    .flatMap((file) => {
      const stem = stemOf(file);
      const names = [MAPPING_NAMES[stem] ?? stem, stem.replaceAll('_', '-')];
      const mapping = names.map((name) => mappingFileOf(file, name)).find(Boolean);
      const base: Entry = {
        data: resolve(file),
        format: 'typed-csv',
        mapping: mapping && resolve(mapping),
        noSubfields: stem.startsWith('employees'),
      };
      return Object.entries({ [stem]: {}, ...VARIANTS[stem] }).map(([name, change]): [string, Entry] => [
        name,
        { ...base, ...change },
      ]);
    });
}
