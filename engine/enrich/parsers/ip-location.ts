import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import type * as Mmdb from 'mmdb-lib';
import { illegalArgument, unsupported } from '../../common/index.ts';
import { toList, typeModule, type DataType, type Value } from '../../types/index.ts';
import type { Parser, ParserOptions } from './parser.ts';

/** The folder that holds the user's databases. */
const FOLDER_VARIABLE = 'ESQL_PARITY_GEOIP_DIR';

/** Where each property stands in a record of MaxMind's, and its type if that is not keyword. */
const PROPERTIES: Readonly<Record<string, readonly [path: string, type?: DataType]>> = {
  ip: [''],
  network: [''],
  region_iso_code: ['subdivisions.-1.iso_code'],
  location: ['location', 'geo_point'],
  country_iso_code: ['country.iso_code'],
  country_name: ['country.names.en'],
  country_in_european_union: ['country.is_in_european_union', 'boolean'],
  registered_country_iso_code: ['registered_country.iso_code'],
  registered_country_name: ['registered_country.names.en'],
  registered_country_in_european_union: ['registered_country.is_in_european_union', 'boolean'],
  continent_code: ['continent.code'],
  continent_name: ['continent.names.en'],
  region_name: ['subdivisions.-1.names.en'],
  city_name: ['city.names.en'],
  postal_code: ['postal.code'],
  timezone: ['location.time_zone'],
  accuracy_radius: ['location.accuracy_radius', 'integer'],
  asn: ['autonomous_system_number', 'long'],
  organization_name: ['autonomous_system_organization'],
};

const COUNTRY =
  'ip continent_code country_in_european_union registered_country_in_european_union registered_country_iso_code registered_country_name';

/** By the end of a database's name: its default properties, and its further ones. */
const DATABASES: Readonly<Record<string, readonly [string, string]>> = {
  City: [
    'country_iso_code country_name continent_name region_iso_code region_name city_name location',
    `${COUNTRY} accuracy_radius postal_code timezone`,
  ],
  Country: ['continent_name country_name country_iso_code', COUNTRY],
  ASN: ['ip asn organization_name network', ''],
};

function valueAt(record: unknown, path: string): unknown {
  const member = (holder: unknown, key: string): unknown =>
    Array.isArray(holder) ? holder.at(Number(key)) : (holder as Record<string, unknown> | undefined)?.[key];
  return path.split('.').reduce(member, record);
}

function networkOf(ip: string, prefix: number): string {
  const { parseCIDR, IPv4, IPv6 } = createRequire(import.meta.url)('ipaddr.js') as typeof import('ipaddr.js');
  const cidr = `${ip}/${prefix}`;
  return `${(parseCIDR(cidr)[0].kind() === 'ipv4' ? IPv4 : IPv6).networkAddressFromCIDR(cidr).toString()}/${prefix}`;
}

function propertyOf(name: string, record: unknown, ip: string, prefix: number): Value | undefined {
  if (name === 'ip') return ip;
  if (name === 'network') return networkOf(ip, prefix);
  const [path, type] = PROPERTIES[name];
  const value = valueAt(record, path);
  // A record leaves out a flag that is false.
  if (type === 'boolean')
    return valueAt(record, path.replace(/\..*/, '.iso_code')) === undefined ? undefined : value === true;
  if (value === undefined) return undefined;
  if (name === 'region_iso_code') return `${String(valueAt(record, 'country.iso_code'))}-${String(value)}`;
  if (type !== 'geo_point') return type === 'long' ? BigInt(value as number) : (value as Value);
  const { longitude, latitude } = value as { longitude?: number; latitude?: number };
  return longitude === undefined ? undefined : typeModule(type).parse(`POINT (${longitude} ${latitude})`);
}

export function ipLocation(options: ParserOptions): Parser {
  const file = String(options.get('database_file') ?? 'GeoLite2-City.mmdb');
  const kind = /-(City|Country|ASN)\.mmdb$/.exec(file)?.[1];
  if (!kind || basename(file) !== file) throw unsupported(`IP_LOCATION with the database [${file}]`);
  const [defaults, further] = DATABASES[kind].map((names) => names.split(' ').filter(Boolean));
  const names = toList(options.get('properties') ?? defaults).map((it) => String(it).toLowerCase());
  const unknown = names.find((name) => ![...defaults, ...further].includes(name));
  if (unknown)
    throw illegalArgument(
      `illegal property value [${unknown}]. valid values are [${[...defaults, ...further].join(', ')}]`,
    );
  return {
    fields: names.map((name) => ({ name, type: PROPERTIES[name][1] ?? 'keyword' })),
    takesFirst: options.get('first_only') !== false,
    open() {
      const folder = process.env[FOLDER_VARIABLE];
      if (!folder || !existsSync(join(folder, file)))
        throw unsupported(`IP_LOCATION without the database [${file}] in the folder that ${FOLDER_VARIABLE} names`);
      const reader = new (createRequire(import.meta.url)('mmdb-lib') as typeof Mmdb).Reader(
        readFileSync(join(folder, file)),
      );
      const addresses = typeModule('ip');
      return (text) => {
        const ip = addresses.print(addresses.parse(text));
        const [record, prefix] = reader.getWithPrefixLength(ip);
        return record ? Object.fromEntries(names.map((name) => [name, propertyOf(name, record, ip, prefix)])) : {};
      };
    },
  };
}
