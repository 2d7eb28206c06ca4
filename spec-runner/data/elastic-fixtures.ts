import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Entry } from './datasets-json.ts';
import { listedEntries } from './elastic-index-list.ts';
import { mappingFileOf, stemOf } from './plain-files.ts';

// Elastic's fixtures folder has no list of its indices, unless the rest of the checkout is round it. Most are a CSV file
// and the mapping and settings of the same name. The others are these, by the names that its specs use.

const MAPPING_NAMES: Readonly<Record<string, string>> = {
  employees: 'default',
  employees_incompatible: 'default-incompatible',
  sample_data_ts_long: 'sample_data',
  sample_data_ts_nanos: 'sample_data',
  airports_mp: 'airports',
  languages_non_unique_key: 'languages',
};

const LOOKUP: Entry = { settings: { index: { mode: 'lookup' } } };
const without = (...removeFields: string[]): Entry => ({ removeFields, dynamic: false });

/** For the stem of a data file, the indices that are made from it with some change. */
const VARIANTS: Readonly<Record<string, Readonly<Record<string, Entry>>>> = {
  apps: { apps_short: { typeOverrides: { id: 'short' } } },
  clientips: { clientips_lookup: LOOKUP },
  employees: {
    employees: { aliases: { employees_alias: {} } },
    employees_gender_text: { typeOverrides: { gender: 'text' } },
    employees_no_gender: without('gender'),
    employees_no_names: without('first_name', 'last_name'),
  },
  hosts: { hosts_ip_is_kwd: { typeOverrides: { ip0: 'keyword', ip1: 'keyword' } } },
  languages: { languages_lookup: LOOKUP },
  languages_non_unique_key: { languages_lookup_non_unique_key: LOOKUP },
  message_types: { message_types_lookup: LOOKUP },
  sample_data: {
    cloned_sample_data: {},
    no_message_sample_data: without('message'),
    sample_data_str: { typeOverrides: { client_ip: 'keyword' } },
  },
  sample_data_ts_long: { sample_data_ts_long: { typeOverrides: { '@timestamp': 'long' } } },
  sample_data_ts_nanos: { sample_data_ts_nanos: { typeOverrides: { '@timestamp': 'date_nanos' } } },
};

const LOOKUPS = /_lookup$|^(languages_(nested_fields|mixed_numerics)|airports_mp|airport_city_boundaries|colors_cmyk)$/;

/** Indices that hold the same documents as `partial_mapping_sample_data`, each under a mapping of its own name. */
const PARTLY_MAPPED = ['no_mapping', 'partial_mapping_no_source', 'partial_mapping_excluded_source'];

function settingsFileOf(dataFile: string): string | undefined {
  const folders = ['.', '..', '../index/settings'].map((inner) => resolve(dirname(dataFile), inner));
  return folders.map((folder) => join(folder, `${stemOf(dataFile)}-settings.json`)).find(existsSync);
}

export function areElasticFixtures(files: readonly string[]): boolean {
  return files.some((file) => basename(file) === 'employees.csv' && mappingFileOf(file, 'default') !== undefined);
}

export function fixtureEntries(folder: string, files: readonly string[]): [string, Entry][] {
  const guessed = files
    .filter((file) => file.endsWith('.csv'))
    .flatMap((file) => {
      const stem = stemOf(file);
      const names = [MAPPING_NAMES[stem] ?? stem, stem.replaceAll('_', '-')];
      const mapping = names.map((name) => mappingFileOf(file, name)).find(Boolean);
      const base: Entry = {
        data: resolve(file),
        format: 'typed-csv',
        mapping: mapping && resolve(mapping),
        settings: LOOKUPS.test(stem) ? LOOKUP.settings : settingsFileOf(file),
        noSubfields: stem.startsWith('employees'),
      };
      const twins = (stem === 'partial_mapping_sample_data' ? PARTLY_MAPPED : []).flatMap(
        (prefix): [string, Entry][] => {
          const own = mappingFileOf(file, `${prefix}_sample_data`);
          return own ? [[`${prefix}_sample_data`, { mapping: resolve(own) }]] : [];
        },
      );
      return Object.entries({ [stem]: {}, ...VARIANTS[stem], ...Object.fromEntries(twins) }).map(
        ([name, change]): [string, Entry] => [name, { ...base, ...change }],
      );
    });
  const listed = listedEntries(folder).map(([name, entry]): [string, Entry] => [
    name,
    { ...entry, aliases: VARIANTS[name]?.[name]?.aliases },
  ]);
  return listed.length > 0 ? listed : guessed;
}
