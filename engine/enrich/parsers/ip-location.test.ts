import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../../../test-support/index.ts';
import { Engine } from '../../index.ts';

/** A value in MaxMind's format: a control byte with type and size, then the content. */
function encoded(value) {
  if (typeof value === 'string') return [0x40 | value.length, ...Buffer.from(value)];
  if (Number.isInteger(value)) return [0xa2, value >> 8, value & 255];
  if (typeof value === 'number') return [0x68, ...Buffer.from(new Float64Array([value]).buffer).reverse()];
  if (Array.isArray(value)) return [value.length, 4, ...value.flatMap(encoded)];
  return [0xe0 | Object.keys(value).length, ...Object.entries(value).flat().flatMap(encoded)];
}

/** One node, which gives the record to 0.0.0.0/1 and nothing to the other half. */
function database(record) {
  const metadata = {
    node_count: 1,
    record_size: 24,
    ip_version: 4,
    database_type: 'City',
    binary_format_major_version: 2,
    build_epoch: 1,
  };
  const marker = [0xab, 0xcd, 0xef, ...Buffer.from('MaxMind.com')];
  return Buffer.from([0, 0, 17, 0, 0, 1, ...new Uint8Array(16), ...encoded(record), ...marker, ...encoded(metadata)]);
}

afterEach(() => vi.unstubAllEnvs());
const engine = new Engine({ dialect: '9' });

it("reads the user's database", () => {
  const folder = temporaryFolder();
  const record = {
    country: { iso_code: 'FR', names: { en: 'France' } },
    subdivisions: [{ iso_code: 'BRE', names: { en: 'Brittany' } }],
    location: { latitude: 48.5, longitude: -4.5 },
  };
  writeFileSync(join(folder, 'GeoLite2-City.mmdb'), database(record));
  vi.stubEnv('ESQL_PARITY_GEOIP_DIR', folder);
  const { rows } = engine.query('ROW ip = ["10.0.0.1", "200.0.0.1"]::ip | MV_EXPAND ip | IP_LOCATION g = ip | DROP ip');
  expect(rows).toEqual([['FR', 'France', null, 'FR-BRE', 'Brittany', null, 'POINT (-4.5 48.5)'], Array(7).fill(null)]);
});

it.each(['GeoLite2-City.mmdb', '../GeoLite2-City.mmdb'])(
  'is unsupported without the file %s in that folder',
  (file) => {
    vi.stubEnv('ESQL_PARITY_GEOIP_DIR', temporaryFolder());
    const query = `ROW ip = "10.0.0.1" | IP_LOCATION g = ip WITH {"database_file": "${file}"}`;
    expect(engine.answer({ query })).toMatchObject({ status: 501 });
  },
);
